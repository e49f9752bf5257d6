# Generated from include/gridflow.h by `make header`. Do not edit.
"""The functions and callback types of gridflow.h."""

import ctypes
from ctypes import POINTER
from typing import Any

I32 = ctypes.c_int32
I64 = ctypes.c_int64
F64 = ctypes.c_double
TEXT = ctypes.c_char_p
USER_DATA = ctypes.py_object
HANDLE = ctypes.c_void_p

ProgressCallback = ctypes.CFUNCTYPE(I32, USER_DATA, F64, F64, F64)
CostOracle = ctypes.CFUNCTYPE(I32, USER_DATA, I32, I64, I64, I64, POINTER(F64))
CatalogueCallback = ctypes.CFUNCTYPE(I32, USER_DATA, I64, I64)

# The type of each function's result, and those of its parameters.
SIGNATURES: dict[str, tuple[Any, list[Any]]] = {
    "gridflow_version": (I32, []),
    "gridflow_status_name": (TEXT, [I32]),
    "gridflow_error_name": (TEXT, [I32]),
    "gridflow_grid_new": (I32, [I64, I64, POINTER(HANDLE)]),
    "gridflow_grid_copy": (I32, [HANDLE, POINTER(HANDLE)]),
    "gridflow_grid_free": (None, [HANDLE]),
    "gridflow_grid_error": (TEXT, [HANDLE]),
    "gridflow_grid_set_supplies": (I32, [HANDLE, POINTER(I64), I64]),
    "gridflow_grid_set_bounds": (I32, [HANDLE, I32, I64, I64, I64, I64]),
    "gridflow_grid_set_order_rules": (I32, [HANDLE, I32, I64, I64, I64, I64]),
    "gridflow_grid_set_linear_cost": (I32, [HANDLE, I32, I64, I64, F64, F64]),
    "gridflow_grid_set_tiered_cost": (I32, [HANDLE, I32, I64, I64, F64, POINTER(I64), POINTER(F64), I64]),
    "gridflow_grid_set_power_cost": (I32, [HANDLE, I32, I64, I64, F64, F64, F64, F64]),
    "gridflow_grid_set_piecewise_cost": (I32, [HANDLE, I32, I64, I64, POINTER(I64), POINTER(F64), POINTER(F64), I64]),
    "gridflow_grid_set_oracle_cost": (I32, [HANDLE, I32, I64, I64]),
    "gridflow_grid_set_oracle_breaks": (I32, [HANDLE, I32, I64, I64, POINTER(I64), I64]),
    "gridflow_grid_set_oracle_shapeless": (I32, [HANDLE, I32, I64, I64]),
    "gridflow_grid_set_row_bounds": (I32, [HANDLE, I32, I64, POINTER(I64), POINTER(I64), I64]),
    "gridflow_grid_set_row_linear_costs": (I32, [HANDLE, I32, I64, POINTER(F64), POINTER(F64), I64]),
    "gridflow_grid_rows": (I64, [HANDLE]),
    "gridflow_grid_columns": (I64, [HANDLE]),
    "gridflow_grid_flow_length": (I64, [HANDLE]),
    "gridflow_grid_get_supplies": (I32, [HANDLE, POINTER(I64), I64]),
    "gridflow_grid_get_bounds": (I32, [HANDLE, I32, I64, I64, POINTER(I64), POINTER(I64)]),
    "gridflow_grid_get_order_rules": (I32, [HANDLE, I32, I64, I64, POINTER(I64), POINTER(I64)]),
    "gridflow_grid_get_cost": (I32, [HANDLE, I32, I64, I64, I64, POINTER(F64)]),
    "gridflow_grid_complexity": (I32, [HANDLE, POINTER(I64), I64]),
    "gridflow_grid_terminal_rows": (I32, [HANDLE, POINTER(I32), I64]),
    "gridflow_grid_complexity_reason": (TEXT, [HANDLE]),
    "gridflow_solver_new": (I32, [POINTER(HANDLE)]),
    "gridflow_solver_free": (None, [HANDLE]),
    "gridflow_solver_error": (TEXT, [HANDLE]),
    "gridflow_solver_set_time_limit": (I32, [HANDLE, F64]),
    "gridflow_solver_set_memory_limit": (I32, [HANDLE, I64]),
    "gridflow_solver_set_gap": (I32, [HANDLE, F64]),
    "gridflow_solver_set_cutoff": (I32, [HANDLE, F64]),
    "gridflow_solver_set_start": (I32, [HANDLE, POINTER(I64), I64]),
    "gridflow_solver_set_start_orders": (I32, [HANDLE, POINTER(F64), I64]),
    "gridflow_solver_set_threads": (I32, [HANDLE, I64]),
    "gridflow_solver_set_method": (I32, [HANDLE, I32]),
    "gridflow_solver_set_progress": (I32, [HANDLE, ProgressCallback, USER_DATA]),
    "gridflow_solver_set_cancel_token": (I32, [HANDLE, HANDLE]),
    "gridflow_solve": (I32, [HANDLE, HANDLE, CostOracle, USER_DATA, POINTER(I64), I64]),
    "gridflow_price_flow": (I32, [HANDLE, HANDLE, CostOracle, USER_DATA, POINTER(I64), I64, POINTER(F64)]),
    "gridflow_solver_status": (I32, [HANDLE]),
    "gridflow_solver_has_flow": (I32, [HANDLE]),
    "gridflow_solver_objective": (F64, [HANDLE]),
    "gridflow_solver_bound": (F64, [HANDLE]),
    "gridflow_solver_statistic": (I64, [HANDLE, I32]),
    "gridflow_solver_explanation": (TEXT, [HANDLE]),
    "gridflow_solver_cut_shortfall": (I64, [HANDLE]),
    "gridflow_solver_cut_length": (I64, [HANDLE, I32]),
    "gridflow_solver_cut": (I32, [HANDLE, I32, POINTER(I64), I64]),
    "gridflow_solver_unbounded_arc": (I32, [HANDLE, POINTER(I32), POINTER(I64), POINTER(I64)]),
    "gridflow_solver_conflict": (I32, [HANDLE, POINTER(I64), POINTER(I64), POINTER(I32), POINTER(F64)]),
    "gridflow_solver_plan_costs": (I32, [HANDLE, POINTER(F64), I64]),
    "gridflow_cancel_token_new": (I32, [POINTER(HANDLE)]),
    "gridflow_cancel_token_free": (None, [HANDLE]),
    "gridflow_cancel_token_cancel": (I32, [HANDLE]),
    "gridflow_cancel_token_reset": (I32, [HANDLE]),
    "gridflow_cancel_token_is_cancelled": (I32, [HANDLE]),
    "gridflow_plan_new": (I32, [I64, I64, POINTER(HANDLE)]),
    "gridflow_plan_copy": (I32, [HANDLE, POINTER(HANDLE)]),
    "gridflow_plan_free": (None, [HANDLE]),
    "gridflow_plan_error": (TEXT, [HANDLE]),
    "gridflow_plan_stages": (I64, [HANDLE]),
    "gridflow_plan_rows": (I64, [HANDLE]),
    "gridflow_plan_periods": (I64, [HANDLE]),
    "gridflow_plan_add_supplier": (I32, [HANDLE, POINTER(I64)]),
    "gridflow_plan_set_best_effort": (I32, [HANDLE, I32]),
    "gridflow_plan_best_effort": (I32, [HANDLE]),
    "gridflow_plan_set_lookahead": (I32, [HANDLE, I64]),
    "gridflow_plan_lookahead": (I64, [HANDLE]),
    "gridflow_plan_set": (I32, [HANDLE, I64, I32, POINTER(F64), I64]),
    "gridflow_plan_get": (I32, [HANDLE, I64, I32, POINTER(F64), I64]),
    "gridflow_plan_set_price_breaks": (I32, [HANDLE, I64, I32, POINTER(F64), POINTER(F64), I64]),
    "gridflow_plan_price_break_count": (I64, [HANDLE, I64, I32]),
    "gridflow_plan_get_price_breaks": (I32, [HANDLE, I64, I32, POINTER(F64), POINTER(F64), I64]),
    "gridflow_plan_solve": (I32, [HANDLE, HANDLE, POINTER(F64), POINTER(F64), I64]),
    "gridflow_plan_price": (I32, [HANDLE, HANDLE, POINTER(F64), POINTER(F64), I64, POINTER(F64), I64]),
    "gridflow_solver_exception_count": (I64, [HANDLE, I32]),
    "gridflow_solver_exception": (
        I32,
        [HANDLE, I32, I64, POINTER(I64), POINTER(I64), POINTER(I64), POINTER(I32), POINTER(F64)],
    ),
    "gridflow_solver_exception_sentence": (TEXT, [HANDLE, I32, I64]),
    "gridflow_plan_solve_catalogue": (
        I32,
        [
            HANDLE,
            POINTER(HANDLE),
            I64,
            POINTER(F64),
            POINTER(F64),
            I64,
            POINTER(I32),
            POINTER(F64),
            CatalogueCallback,
            USER_DATA,
        ],
    ),
    "gridflow_plan_run_catalogue": (
        I32,
        [HANDLE, POINTER(HANDLE), I64, POINTER(F64), POINTER(F64), I64, F64, CatalogueCallback, USER_DATA],
    ),
    "gridflow_solver_select_plan": (I32, [HANDLE, I64]),
    "gridflow_solver_catalogue_results": (
        I32,
        [HANDLE, POINTER(I32), POINTER(F64), POINTER(F64), POINTER(I64), I64, POINTER(F64), I64],
    ),
}
