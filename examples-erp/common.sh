# Sourced by the examples' scripts, once they have entered the repository's root and named themselves in $example.

library_folder=$PWD/target/release

skip() {
    echo "SKIPPED: the $example example, because $1"
    [ "${GRIDFLOW_REQUIRE_TOOLS:-}" != 1 ] || exit 1
    exit 0
}

need() {
    for tool; do
        command -v "$tool" >/dev/null || skip "$tool is not installed"
    done
}

# Runs a command that plans the item of expected.txt: as it is, and then with a safety stock that the library refuses.
check_program() {
    export LD_LIBRARY_PATH="$library_folder" DYLD_LIBRARY_PATH="$library_folder"
    "$@" >"$out/printed.txt"
    cat "$out/printed.txt"
    grep -v '^#' examples-erp/expected.txt | diff - "$out/printed.txt"

    status=0
    "$@" -5 2>"$out/refusal.txt" || status=$?
    if [ $status != 1 ] || ! grep -q '^stage 0, safety stock.* -5' "$out/refusal.txt"; then
        echo "FAIL: the $example example must stop with the library's message, but gave status $status and:"
        cat "$out/refusal.txt"
        exit 1
    fi
    echo "ok: the $example example"
}
