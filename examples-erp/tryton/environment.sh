# Sourced by the scripts beside it. Enters the repository's root, and a virtual environment under target/ that holds
# Tryton and its empty databases.

cd "$(dirname "$0")/../.."
example=Tryton
. examples-erp/common.sh

here=examples-erp/tryton
venv=$PWD/target/tryton-venv
case $(uname) in
Darwin) export GRIDFLOW_LIBRARY="$library_folder/libgridflow.dylib" ;;
*) export GRIDFLOW_LIBRARY="$library_folder/libgridflow.so" ;;
esac
export PYTHONPATH="$PWD/$here:$PWD/bindings/python/src" PYTHONDONTWRITEBYTECODE=1
export EMPTY_TRYTON_DATABASES="$venv"
# The example must never reach the database of a Tryton that is installed here.
unset TRYTOND_CONFIG TRYTOND_DATABASE_URI TRYTOND_DATABASE__URI

python3 -c 'import ensurepip, sqlite3, sys; assert sys.version_info >= (3, 10)' 2>/dev/null ||
    skip "there is no Python 3.10 or later with venv and sqlite3"

# The stamp is written last, so a set-up that was cut short starts again.
stamp=$(cat $here/requirements.txt $here/sample/database.py | cksum)
if [ "$stamp" != "$(cat "$venv/stamp" 2>/dev/null)" ] || ! "$venv/bin/python" -c '' 2>/dev/null; then
    echo "Installing Tryton and making its databases, once..." >&2
    python3 -m venv --clear "$venv"
    "$venv/bin/python" -m pip install --quiet -r $here/requirements.txt || skip "pip could not install Tryton"
    "$venv/bin/python" -m sample.database
    echo "$stamp" >"$venv/stamp"
fi
