"""Results as pictures. Only `plot` imports this, so matplotlib stays optional."""

try:
    import matplotlib  # noqa: F401
except ImportError as error:
    raise ImportError("plotting needs matplotlib: pip install matplotlib") from error

BLUE = "#2f6db5"
ORANGE = "#d9730d"
GREY = "#9aa0a6"
