# The Rust code: format, lints and tests.
source "$(dirname "$0")/common.bash"

cargo fmt --check
cargo clippy --locked --all-targets --all-features -- -D warnings
cargo test --locked
