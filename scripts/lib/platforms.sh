# shellcheck shell=bash
# Building for a named platform, and running Windows programs on Linux. Source common.sh first.
# shellcheck disable=SC2154 # common.sh sets tools and target.

# As VS Code names them.
platforms=(linux-x64 linux-arm64 darwin-x64 darwin-arm64 win32-x64 win32-arm64)

# use_platform PLATFORM   Sets $triple, and the array $cargo to a command that can build for it.
use_platform() {
  [[ " ${platforms[*]} " == *" $1 "* ]] || fail "$1 is not one of: ${platforms[*]}"
  local host
  host=$(rustc -vV | sed -n 's/^host: //p')
  if [[ $1 == *-x64 ]]; then triple=x86_64; else triple=aarch64; fi
  case $1,$host in
    linux-*,$triple-*-linux-*) triple+=-unknown-linux-gnu ;;
    darwin-*,*-darwin) triple+=-apple-darwin ;;
    win32-*,*-windows-*) triple+=-pc-windows-msvc ;;
    win32-x64,*-linux-*) triple+=-pc-windows-gnu ;;
    *) fail "$1 cannot be built on $host. Build it on that system; Linux can also build win32-x64." ;;
  esac
  cargo=(cargo)
  case $triple in
    # Otherwise the program would need Microsoft's C runtime to be installed.
    *-msvc) cargo+=(--config "target.$triple.rustflags=['-Ctarget-feature=+crt-static']") ;;
    *-windows-gnu) need_programs x86_64-w64-mingw32-gcc:gcc-mingw-w64-x86-64 ;;
  esac
  [[ -d $(rustc --print target-libdir --target "$triple") ]] || need_standard_library
}

# From rustup. Where that cannot fetch it, Debian's compiler builds the one for Windows from its source.
need_standard_library() {
  local source=/usr/lib/rustlib/src/rust/library
  if [[ $triple != *-windows-gnu || ! -d $source || ! -x /usr/bin/cargo ]]; then
    rustup target add "$triple" && return
    [[ $triple == *-windows-gnu ]] || fail "Rust's standard library for $triple is missing."
    install_packages "rustup cannot add $triple" rustc-web cargo-web rust-web-src
  fi
  # A folder of its own, or the two compilers would keep replacing each other's work.
  built=$target/debian-rust
  cargo=(env RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 "CARGO_TARGET_DIR=$built" /usr/bin/cargo "-Zbuild-std=std,panic_unwind")
}

# build_server_for PLATFORM   Sets $server to a release build.
build_server_for() {
  local built=$target
  use_platform "$1"
  step "Building the server for $1"
  "${cargo[@]}" build --locked --package wfa --release --target "$triple"
  server=$built/$triple/release/wfa
  [[ $1 != win32-* ]] || server+=.exe
}

# Has cargo run Windows programs under Wine, whose files are in $tools.
need_wine() {
  need_programs wine:wine x86_64-w64-mingw32-gcc:gcc-mingw-w64-x86-64
  # Wine takes file names to be in the locale's encoding. The overrides keep it from downloading Mono and Gecko.
  export WINEPREFIX=$tools/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' LC_ALL=C.UTF-8
  export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
  local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
  [[ ! -e $library ]] || return 0
  step "Setting up Wine in $WINEPREFIX"
  mkdir -p "$WINEPREFIX"
  wine wineboot --init
  [[ -e $library ]] || x86_64-w64-mingw32-gcc -shared -o "$library" scripts/lib/bcryptprimitives.c -ladvapi32
}
