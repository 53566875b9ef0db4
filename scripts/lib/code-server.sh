# shellcheck shell=bash
# VS Code in the browser, from the npm registry alone. Source common.sh first.
# shellcheck disable=SC2154 # common.sh sets tools.

code_server_version=4.100.3

# Installs it under $tools, once. scripts/lib/code starts it.
need_code_server() {
  local folder=$tools/vscode
  need_programs rg:ripgrep
  [[ $(cat "$folder/.installed" 2>/dev/null) == "$code_server_version" ]] && return
  need_programs g++:g++ make:make python3:python3
  step "Installing VS Code for the browser into $folder (once; it takes a minute or two)"
  rm -rf "$folder"
  mkdir -p "$folder"
  (
    cd "$folder" || exit
    export npm_config_audit=false npm_config_fund=false npm_config_loglevel=error
    echo '{"private": true}' >package.json

    # This version runs on Node 20 only, so it gets its own, with the headers that its native modules compile against.
    local platform
    platform=$(node --print 'process.platform + "-" + process.arch')
    [[ $platform != darwin-arm64 ]] || platform=bin-darwin-arm64
    npm install --ignore-scripts --save-exact "node@npm:node-$platform@20.19.5" "code-server@$code_server_version"
    export PATH=$PWD/node_modules/node/bin:$PATH
    export npm_config_nodedir=$PWD/node_modules/node npm_config_build_from_source=true JOBS=2
    npm rebuild argon2

    # Its own install script downloads programs from outside the registry. These steps are the part that we need.
    cd node_modules/code-server/lib/vscode || exit
    npm install --ignore-scripts --omit=dev
    npm rebuild @vscode/spdlog native-watchdog
    ln -sfn node_modules node_modules.asar
    mkdir -p node_modules/@vscode/ripgrep/bin
    ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
  )
  echo "$code_server_version" >"$folder/.installed"
}
