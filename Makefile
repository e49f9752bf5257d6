# The commands of the project. Everything that they make lies under target/.

PREFIX ?= /usr/local
LIBDIR ?= lib
CARGO ?= cargo
PYTHON ?= python3

export CARGO_TARGET_DIR := $(CURDIR)/target
RELEASE := target/release
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
DIST := gridflow-$(VERSION)-$(shell uname -s | tr A-Z a-z)-$(shell uname -m)
COMPARE_ENV := target/compare-venv
# The tests of the C interface link their programs against the release build.
CARGO_TEST = GRIDFLOW_LIBRARY_DIR="$(CURDIR)/$(RELEASE)" $(CARGO) test

.PHONY: all demo demo-tryton check test test-windows test-arm test-musl header install dist compare clean

all:
	CARGO="$(CARGO)" packaging/build

demo:
	@test -f $(RELEASE)/libgridflow.a || echo "Building the library..." >&2
	@CARGO="$(CARGO)" packaging/build --quiet
	@$(CC) -std=c99 -O2 -Iinclude examples-c/demo.c -o $(RELEASE)/demo \
		-L$(RELEASE) -lgridflow -lm -Wl,-rpath,"$(CURDIR)/$(RELEASE)"
	@$(RELEASE)/demo

demo-tryton: all
	@examples-erp/tryton/run $(ARGS)

# Runs the Rust, C and Python tests, apart from the slowest: threads.c under valgrind, and Python's packaging tests.
check: all
	$(CARGO_TEST) -- --skip valgrind_finds_no_bad_access_or_leak_with_threads
	bindings/python/run-tests -m "not packaging"

# Runs every test. The Python packaging tests run apart, so that their compiling cannot delay the tests of threads.
test: all
	$(CARGO_TEST)
	ffi-tests/cpp/run
	ffi-tests/fortran/run
	bindings/julia/test/run
	bindings/python/run-tests -m "not packaging"
	bindings/python/run-tests -m packaging
	examples-erp/csharp/run
	examples-erp/java/run
	examples-erp/tryton/run-tests
	ffi-tests/install/run
	ffi-tests/crate/run
	ffi-tests/crate/builds

test-windows test-arm test-musl:
	ffi-tests/platforms/run $(@:test-%=%)

# Rewrites gridflow.h, and from it the raw layer of each binding.
header:
	GRIDFLOW_WRITE_HEADER=1 $(CARGO) test --test bindings generated::

install: all
	packaging/install $(VERSION) "$(PREFIX)" "$(LIBDIR)" "$(DESTDIR)"

dist: all
	rm -rf target/dist/$(DIST)
	packaging/install $(VERSION) target/dist/$(DIST)
	tar -C target/dist -czf target/dist/$(DIST).tar.gz $(DIST)
	@echo "Made target/dist/$(DIST).tar.gz"

# Races gridflow against HiGHS on grids and networks, and against Gurobi on grids if $(PYTHON) has gurobipy.
compare: all $(COMPARE_ENV)/ready
	PYTHONPATH="$$($(PYTHON) -c 'import gurobipy, os; print(os.path.dirname(gurobipy.__path__[0]))' 2>/dev/null)" \
	    $(COMPARE_ENV)/bin/python -B benches/compare.py $(ARGS)

$(COMPARE_ENV)/ready:
	$(PYTHON) -m venv $(COMPARE_ENV)
	$(COMPARE_ENV)/bin/python -m pip install --quiet highspy matplotlib
	touch $@

clean:
	$(CARGO) clean
