"""What the assignments import: each student's market, and two aids for their checks.

The instructor's commands begin in `command`. Students need neither it nor nbgrader.
"""

from .checking import Recorder, without_solvers
from .students import student_market

__all__ = ["Recorder", "student_market", "without_solvers"]
