#!/bin/sh
# Runs plumbline from the clone that pre-commit keeps for one revision, and builds it the first time.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
installed="$root/target/pre-commit"

if [ ! -e "$installed/done" ]; then
    if ! command -v cargo >/dev/null; then
        echo "error: this hook needs cargo to build plumbline; install Rust, or use the hook plumbline-system" >&2
        exit 2
    fi
    # In the clone, so that the checked repository's toolchain and cargo settings do not apply.
    (cd "$root" && cargo install --quiet --locked --force --path crates/cli --root "$installed" --target-dir "$installed/build")
    rm -rf "$installed/build"
    : >"$installed/done"
fi
exec "$installed/bin/plumbline" "$@"
