# The shared library exports what the header documents, and keeps every recorded ABI.
source "$(dirname "$0")/bindings.bash"
source tests/abi/compare.bash

library=target/release/libswhyst.so
diff <(functions_of include/swhyst.h) <(nm --dynamic --defined-only --format=just-symbols $library | sort)
readelf -d $library | grep -c 'SONAME.*\[libswhyst\.so\.0\]' >/dev/null
passed "libswhyst.so.0 exports the header's functions and nothing else"

for baseline in tests/abi/*/; do
    keeps_abi "$baseline" include $library
    cc -std=c99 -g "${warnings[@]}" -I"$baseline" tests/abi/client.c "${link[@]}" -lm -o "$out/client"
    memcheck "$out/client"
    passed "the ABI of $baseline"
done

# The comparison itself must notice breaks, and allow additions.
baseline=tests/abi/0.1.0
edited() {
    sed "$1" include/swhyst.h >"$out/swhyst.h"
    cmp --silent include/swhyst.h "$out/swhyst.h" && return 2
    keeps_abi $baseline "$out" $library
}
fails_with 'SWH_POSITIVE changed' edited 's/define SWH_POSITIVE 1/define SWH_POSITIVE 2/'
fails_with 'conflicting types' edited 's/size_t threads/int32_t threads/'
fails_with 'conflicting types' edited 's/typedef int32_t swh_status/typedef int64_t swh_status/'
fails_with 'chi changed' edited 's/^  double chi;/double inserted; &/'
fails_with 'alpha changed' edited 's/^  double alpha;/int64_t alpha;/'
fails_with 'swh_revert is gone' edited '/^swh_status swh_revert/d'
functions_of include/swhyst.h | sed '/swh_revert/d; s/.*/void &(void) {}/' | cc -shared -xc - -o "$out/lacking.so"
fails_with 'swh_revert' keeps_abi $baseline include "$out/lacking.so"
edited 's/^} swh_params;/double added; & int swh_added(void);\n#define SWH_ADDED 1/; s/size_t threads/size_t count/'
passed "the comparison fails on seven breaks, and passes additions"
