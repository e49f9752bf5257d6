# run-tests and run-lint source this file. It changes to the repository's root, and enters a virtual environment
# under target/, which it makes afresh whenever requirements-dev.txt has changed.

cd "$(dirname "$0")/../.."
venv=$PWD/target/python-venv
requirements=bindings/python/requirements-dev.txt

missing() {
    if [ "${GRIDFLOW_REQUIRE_TOOLS:-}" = 1 ]; then
        echo "$(basename "$0"): $1" >&2
        exit 1
    fi
    echo "SKIPPED: Python's $(basename "$0"), because $1"
    exit 0
}

python3 -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 10))' 2>/dev/null ||
    missing "there is no Python 3.10 or later with venv"
if ! cmp -s "$requirements" "$venv/installed.txt" || ! "$venv/bin/python" -c '' 2>/dev/null; then
    python3 -m venv --clear "$venv"
    "$venv/bin/python" -m pip install --quiet -r "$requirements" || missing "pip could not install $requirements"
    cp "$requirements" "$venv/installed.txt"
fi

export PATH="$venv/bin:$PATH" PYTHONPYCACHEPREFIX="$venv/cache/bytecode" MPLCONFIGDIR="$venv/cache/matplotlib"
# PYTHONPYCACHEPREFIX hides the installed bytecode. Unless Python may write its own, each process compiles every module
# that it imports, including the standard library's.
unset PYTHONDONTWRITEBYTECODE
