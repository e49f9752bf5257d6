# Gives one call a solver to itself, for as long as the library may run callbacks and the call reads its results.

"Gives `body()`, during which the solver has these callbacks, and Ctrl-C can interrupt only a callback."
function with_solver(body::F, solver::Solver; progress::Any = nothing, catalogue::Any = nothing) where {F}
    callbacks = solver.callbacks
    return disable_sigint() do
        if Threads.atomic_xchg!(callbacks.is_claimed, true)
            throw(GridflowError(:busy, "the handle is in use by a call that has not returned"))
        end
        try
            callbacks.progress = progress
            callbacks.catalogue = catalogue
            return body()
        finally
            callbacks.progress = nothing
            callbacks.catalogue = nothing
            callbacks.thrown = nothing
            callbacks.is_claimed[] = false
        end
    end
end

"Checks a call that may have run callbacks, and rethrows the exception of any of them. It belongs in `with_solver`."
function check_callbacks(code::Int32, solver::Solver)
    thrown = solver.callbacks.thrown
    thrown === nothing || throw(something(thrown))
    return check(code, solver)
end
