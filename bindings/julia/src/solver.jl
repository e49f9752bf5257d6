# A solver's settings, and cancel tokens.

function set_cancel_token(solver::Solver, token::Union{CancelToken,Nothing})
    return gridflow_solver_set_cancel_token(solver, token === nothing ? C_NULL : token)
end

set_method(solver::Solver, method::Symbol) = gridflow_solver_set_method(solver, look_up(METHODS, method))

set_cutoff(solver::Solver, cost::Union{Real,Nothing}) = gridflow_solver_set_cutoff(solver, something(cost, Inf))

function set_memory_limit(solver::Solver, bytes::Any)
    return gridflow_solver_set_memory_limit(solver, c_number(Limit(), bytes, "`memory_limit`"))
end

function set_threads(solver::Solver, threads::Any)
    return gridflow_solver_set_threads(solver, c_number(Quantity(), threads, "`threads`"))
end

const SETTERS = (
    time_limit = gridflow_solver_set_time_limit,
    memory_limit = set_memory_limit,
    gap = gridflow_solver_set_gap,
    threads = set_threads,
    method = set_method,
    cancel_token = set_cancel_token,
    cutoff = set_cutoff,
)

"""
    set!(solver; time_limit, memory_limit, gap, threads, method, cancel_token, cutoff)

Changes the settings that are given. The limits are in seconds and bytes, and `Inf` lifts either. The method is
`:automatic` or `:paper`, and a `cancel_token` of `nothing` stops watching one. Solves look only for what costs less
than the `cutoff`, which `Inf` or `nothing` lifts.
"""
function set!(solver::Solver; settings...)
    for (setting, value) in settings
        setter = look_up(SETTERS, setting)
        check(setter(solver, value), solver)
    end
    return solver
end

"Stops every solve that watches the token."
cancel!(token::CancelToken) = check(gridflow_cancel_token_cancel(token))

"Lets later solves run again."
reset!(token::CancelToken) = check(gridflow_cancel_token_reset(token))

"Whether the token is set."
is_cancelled(token::CancelToken) = gridflow_cancel_token_is_cancelled(token) != 0
