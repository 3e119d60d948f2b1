# Records the header as this version's baseline. One that exists may only grow.
source "$(dirname "$0")/../suites/bindings.bash"
source tests/abi/compare.bash

baseline=tests/abi/$(sed -n 's/^#define SWH_VERSION "\(.*\)"/\1/p' include/swhyst.h)
[[ ! -d $baseline ]] || keeps_abi "$baseline" include target/release/libswhyst.so
mkdir -p "$baseline"
{
    echo '/* A frozen interface, recorded by `make abi-baseline`. Do not edit. */'
    cc -fpreprocessed -dD -E -P -w include/swhyst.h | sed 's/ *$//; /^$/d'
} >"$baseline/swhyst.h"
