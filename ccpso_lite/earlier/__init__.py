"""What only learners' copies of earlier lessons use. No current lesson needs anything here.

Each file has the path of the file that its names have left, and `_moved.py` finds them there.
"""
