"""Draws results: `flow` a grid's flow, `schedule` a plan's orders and stock, and `loads` a network's resources.

`panels` has what the last two share. Only the results' `plot` methods import this folder, when they are called, so
matplotlib stays optional.
"""

try:
    import matplotlib  # noqa: F401
except ImportError as error:
    raise ImportError("plotting needs matplotlib: pip install matplotlib") from error

BLUE = "#2f6db5"
ORANGE = "#d9730d"
GREY = "#9aa0a6"
