# shellcheck shell=bash
# What the scripts share. Sourcing this moves to the root of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

# shellcheck disable=SC2034 # The scripts use these.
tools=${WFA_TOOLS:-$PWD/.tools}
target=${CARGO_TARGET_DIR:-$PWD/target}

step() { printf '\n== %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null; }

need_toolchains() {
  have cargo || fail "Rust is not installed (there is no cargo on PATH). Get it from https://rustup.rs"
  have cc || [[ $OSTYPE != linux* ]] || need_programs cc:build-essential
  { have node && have npm; } || fail "Node.js 20 or later, with npm, is not installed. Get it from https://nodejs.org"
  (($(node_major) >= 20)) || fail "Node.js 20 or later is needed, and this is $(node --version)."
}

node_major() { node --print 'process.versions.node.split(".")[0]'; }

# need_programs PROGRAM:DEBIAN_PACKAGE...   Installs those that are missing, or names them and stops.
need_programs() {
  local pair programs=() packages=()
  for pair; do
    have "${pair%%:*}" || { programs+=("${pair%%:*}"); packages+=("${pair#*:}"); }
  done
  ((${#programs[@]})) || return 0
  install_packages "these programs are missing: ${programs[*]}" "${packages[@]}"
}

# install_packages WHY DEBIAN_PACKAGE...
install_packages() {
  local packages=("${@:2}") as_root=()
  local missing="$1. On Debian, install: ${packages[*]}"
  have apt-get || fail "$missing"
  if ((EUID != 0)); then
    have sudo || fail "$missing"
    as_root=(sudo)
  fi
  step "Installing ${packages[*]}"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
  "${apt[@]}" update || echo "apt-get update failed; trying with the lists at hand." >&2
  "${apt[@]}" install --yes --no-install-recommends "${packages[@]}" >/dev/null || fail "$missing"
}

need_node_modules() {
  cmp -s package-lock.json node_modules/.installed && return
  step "Installing the npm packages"
  npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
  cp package-lock.json node_modules/.installed
}

# Sets $WFA_WETEXT to a folder with the binary OpenFst files of that package, unless it names one already.
need_wetext() {
  export WFA_WETEXT=${WFA_WETEXT:-$tools/wetext-0.1.8}
  [[ ! -d $WFA_WETEXT ]] || return 0
  python3 -m pip --version &>/dev/null || install_packages "pip is missing" python3-pip
  step "Fetching wetext"
  python3 -m pip install --quiet --no-deps --only-binary :all: --target "$WFA_WETEXT.part" wetext==0.1.8
  mv "$WFA_WETEXT.part" "$WFA_WETEXT"
}

# build_server debug|release   Sets $server, unless WFA_SERVER names one that is already built.
build_server() {
  server=${WFA_SERVER:-}
  if [[ -z $server ]]; then
    step "Building the server"
    cargo build --locked --package wfa --profile "${1/debug/dev}"
    server=$target/$1/wfa
    [[ ! -e $server.exe ]] || server+=.exe
  fi
  [[ -x $server ]] || fail "$server is not an executable file."
}

# build_vsix OUTPUT [SERVER [PLATFORM TRIPLE]]
build_vsix() {
  need_node_modules
  step "Packaging the extension"
  mkdir -p "$(dirname "$1")"
  node_modules/.bin/tsx editors/vscode/build/package.mts "$@"
}
