"""The lessons' figures, kept out of the notebooks so that the algorithms stay in sight."""

from .beyond import drawdown, price_paths, promised_and_delivered, sensors, wealth, windows
from .choosing import best_by_size, brute_force_cost, mapping
from .contest import dashboard, final_values, who_wins
from .flight import landscape, stability, swarm_on_landscape, three_terms, trails
from .inside import frozen_margin, life_of_swarm, one_particle, small_pushes, walls
from .optimum import fractions, gaps, search_tree
from .portfolios import (
    diversification,
    market_map,
    solve,
    two_stocks,
    under_frontier,
    weekly_returns,
)
from .reproduction import best_trajectories, one_cell, readings, table_at_the_end
from .style import Picture

__all__ = [
    "Picture",
    "best_by_size",
    "best_trajectories",
    "brute_force_cost",
    "dashboard",
    "diversification",
    "drawdown",
    "final_values",
    "fractions",
    "frozen_margin",
    "gaps",
    "landscape",
    "life_of_swarm",
    "mapping",
    "market_map",
    "one_cell",
    "one_particle",
    "price_paths",
    "promised_and_delivered",
    "readings",
    "search_tree",
    "sensors",
    "small_pushes",
    "solve",
    "stability",
    "swarm_on_landscape",
    "table_at_the_end",
    "three_terms",
    "trails",
    "two_stocks",
    "under_frontier",
    "walls",
    "wealth",
    "weekly_returns",
    "who_wins",
    "windows",
]
