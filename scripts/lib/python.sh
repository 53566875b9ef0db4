# shellcheck shell=bash
# The Python package: its tools and its wheel. Source common.sh first.
# shellcheck disable=SC2154 # common.sh sets tools and target.

# make_environment FOLDER   Sets $environment to the folder with the programs of a new virtual environment.
make_environment() {
  local python=${WFA_PYTHON:-python3}
  "$python" --version &>/dev/null || python=python
  "$python" -c 'import ensurepip' 2>/dev/null || install_packages "Python's venv is missing" python3-venv
  "$python" -m venv --clear "$1"
  find_programs "$1"
}

find_programs() {
  environment=$1/bin
  [[ -d $environment ]] || environment=$1/Scripts
}

# need_python_tools all|TOOL   Sets $python_tools to a folder with maturin, Ruff, mypy and pytest, or with just TOOL.
need_python_tools() {
  local folder=$tools/python-$1 pinned
  read -ra pinned <<<"$(grep "^${1#all}" python/requirements-dev.txt | tr '\r\n' '  ')"
  if ! cmp -s python/requirements-dev.txt "$folder/.installed"; then
    step "Installing ${pinned[*]}"
    make_environment "$folder"
    "$environment/python" -m pip install --quiet --disable-pip-version-check --only-binary :all: "${pinned[@]}"
    cp python/requirements-dev.txt "$folder/.installed"
  fi
  find_programs "$folder"
  python_tools=$environment
}

# build_wheel FOLDER MATURIN_FLAG...   Builds the wheel into FOLDER. Call need_python_tools first.
build_wheel() {
  step "Building the wheel"
  (cd python && "$python_tools/maturin" build --out "$@")
}
