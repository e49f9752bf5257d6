"""Names the library's integer codes as enumerations."""

from enum import IntEnum, IntFlag

from . import constants as c
from .loading import lib


class Kind(IntEnum):
    """The direction of an arc. In a new grid the forward and down arcs are open, and the others are closed."""

    FORWARD = c.GRIDFLOW_FORWARD
    DOWN = c.GRIDFLOW_DOWN
    BACKWARD = c.GRIDFLOW_BACKWARD
    UP = c.GRIDFLOW_UP
    DOWN_FORWARD = c.GRIDFLOW_DOWN_FORWARD
    DOWN_BACKWARD = c.GRIDFLOW_DOWN_BACKWARD


class SetupFixing(IntEnum):
    """Whether the solve decides on an arc's setup, or the caller has fixed it open or closed."""

    FREE = c.GRIDFLOW_SETUP_FREE
    OPEN = c.GRIDFLOW_SETUP_OPEN
    CLOSED = c.GRIDFLOW_SETUP_CLOSED


class Status(IntEnum):
    """The way in which a solve ended."""

    UNSOLVED = c.GRIDFLOW_UNSOLVED
    OPTIMAL = c.GRIDFLOW_OPTIMAL
    INFEASIBLE = c.GRIDFLOW_INFEASIBLE
    WITHIN_GAP = c.GRIDFLOW_WITHIN_GAP
    TIME_LIMIT = c.GRIDFLOW_TIME_LIMIT
    MEMORY_LIMIT = c.GRIDFLOW_MEMORY_LIMIT
    CANCELLED = c.GRIDFLOW_CANCELLED
    UNBOUNDED = c.GRIDFLOW_UNBOUNDED
    CUTOFF = c.GRIDFLOW_CUTOFF
    UNPROVED = c.GRIDFLOW_UNPROVED

    def __str__(self) -> str:
        return str(lib.gridflow_status_name(self).decode())


class ErrorCode(IntEnum):
    """The reason why a call was refused."""

    NULL = c.GRIDFLOW_ERROR_NULL
    LENGTH = c.GRIDFLOW_ERROR_LENGTH
    OUTSIDE = c.GRIDFLOW_ERROR_OUTSIDE
    VALUE = c.GRIDFLOW_ERROR_VALUE
    UNBALANCED = c.GRIDFLOW_ERROR_UNBALANCED
    TOO_LARGE = c.GRIDFLOW_ERROR_TOO_LARGE
    NOT_CONCAVE = c.GRIDFLOW_ERROR_NOT_CONCAVE
    ORACLE = c.GRIDFLOW_ERROR_ORACLE
    MEMORY = c.GRIDFLOW_ERROR_MEMORY
    BUSY = c.GRIDFLOW_ERROR_BUSY
    VIOLATION = c.GRIDFLOW_ERROR_VIOLATION
    INTERNAL = c.GRIDFLOW_ERROR_INTERNAL

    def __str__(self) -> str:
        return str(lib.gridflow_error_name(self).decode())


class Method(IntEnum):
    """The algorithm of a solve: the fastest exact one for the grid, or the paper's unpruned one as a slow reference."""

    AUTOMATIC = c.GRIDFLOW_METHOD_AUTOMATIC
    PAPER = c.GRIDFLOW_METHOD_PAPER


class EndedBy(IntEnum):
    """The method that ended a solve: the one that finished the proof, or that was running when it was stopped."""

    NO_SEARCH = c.GRIDFLOW_ENDED_BY_NO_SEARCH
    DUAL_ASCENT = c.GRIDFLOW_ENDED_BY_DUAL_ASCENT
    ONE_STAGE = c.GRIDFLOW_ENDED_BY_ONE_STAGE
    SERIAL_RECURSION = c.GRIDFLOW_ENDED_BY_SERIAL_RECURSION
    TWO_ROWS = c.GRIDFLOW_ENDED_BY_TWO_ROWS
    RELAXATION = c.GRIDFLOW_ENDED_BY_RELAXATION
    MESSAGE_PASSING = c.GRIDFLOW_ENDED_BY_MESSAGE_PASSING
    ZONES = c.GRIDFLOW_ENDED_BY_ZONES
    SWEEP = c.GRIDFLOW_ENDED_BY_SWEEP
    BRANCHING = c.GRIDFLOW_ENDED_BY_BRANCHING
    EXACT_PROOF = c.GRIDFLOW_ENDED_BY_EXACT_PROOF
    UNKNOWN = -1
    """A method that a later library has added, for which this package has no name."""

    def __str__(self) -> str:
        return self.name.lower().replace("_", " ")


class ComplexityClass(IntEnum):
    """What is known of the worst-case complexity of a class of grids."""

    POLYNOMIAL = c.GRIDFLOW_CLASS_POLYNOMIAL
    NP_HARD = c.GRIDFLOW_CLASS_NP_HARD
    OPEN = c.GRIDFLOW_CLASS_OPEN
    OUTSIDE_PAPER = c.GRIDFLOW_CLASS_OUTSIDE_PAPER


class Terminals(IntFlag):
    """Whether a row of a grid has sources, sinks, both or neither."""

    SOURCES = c.GRIDFLOW_HAS_SOURCES
    SINKS = c.GRIDFLOW_HAS_SINKS


class Rule(IntEnum):
    """The kind of rule that makes a plan or a network infeasible."""

    LEAD_TIME = c.GRIDFLOW_RULE_LEAD_TIME
    CAPACITY = c.GRIDFLOW_RULE_CAPACITY
    MAXIMUM_STOCK = c.GRIDFLOW_RULE_MAXIMUM_STOCK
    ORDER_RULES = c.GRIDFLOW_RULE_ORDER_RULES
    RESOURCE = c.GRIDFLOW_RULE_RESOURCE
    COMBINATION = c.GRIDFLOW_RULE_COMBINATION


class ExceptionKind(IntEnum):
    """The limit on stock that a best-effort plan misses."""

    LATE_DEMAND = c.GRIDFLOW_EXCEPTION_LATE_DEMAND
    UNDER_SAFETY_STOCK = c.GRIDFLOW_EXCEPTION_UNDER_SAFETY_STOCK
    OVER_MAXIMUM = c.GRIDFLOW_EXCEPTION_OVER_MAXIMUM

    def __str__(self) -> str:
        return self.name.lower().replace("_", " ")
