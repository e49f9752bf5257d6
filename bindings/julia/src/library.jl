# Finds the shared library each time that the package is loaded.

library = ""

function find_library()
    haskey(ENV, "GRIDFLOW_LIBRARY") && return ENV["GRIDFLOW_LIBRARY"]
    name = (Sys.iswindows() ? "gridflow." : "libgridflow.") * Libdl.dlext
    in_checkout = normpath(joinpath(@__DIR__, "..", "..", "..", "target", "release", name))
    return isfile(in_checkout) ? in_checkout : name
end

function __init__()
    global library = find_library()
    if Libdl.dlopen(library; throw_error = false) === nothing
        error("cannot load $(library). Run `make` in gridflow's checkout, or set GRIDFLOW_LIBRARY to the file.")
    end
    if gridflow_version() < GRIDFLOW_VERSION
        error("$(library) has version $(gridflow_version()), but this package needs $(GRIDFLOW_VERSION) or later.")
    end
    return nothing
end
