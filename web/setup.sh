# Installs what a build needs, and puts it on PATH. `build` and `check` source it, in this folder.

target=wasm32-unknown-unknown

fail() {
  echo "error: $*" >&2
  exit 1
}

has_target() {
  [ -d "$(rustc --print target-libdir --target $target 2>/dev/null)" ]
}

command -v npm >/dev/null || fail "the page needs Node.js 20.19 or later, with npm"

if ! has_target && [ ! -d toolchain ]; then
  rustup target add $target || echo "rustup cannot add $target, so conda-forge is tried" >&2
fi
if ! has_target; then
  PATH=$PWD/toolchain/bin:$PATH
  has_target ||
    micromamba create --yes --quiet --prefix "$PWD/toolchain" --override-channels \
      --channel conda-forge 'rust>=1.95' rust-std-$target ||
    fail "the page needs Rust's target $target. Install rustup or micromamba, and run this again"
  hash -r
fi

[ node_modules/.package-lock.json -nt package-lock.json ] ||
  npm ci --no-audit --no-fund --loglevel error
