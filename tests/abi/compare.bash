# keeps_abi BASELINE INCLUDE LIBRARY: the header in INCLUDE and the library offer all that the header
# in BASELINE does. The compiler compares constants, layout and prototypes; the linker, symbols.
# `cargo test` ties the header to the Rust code.
keeps_abi() {
    local frozen=$1/swhyst.h
    {
        echo '#include <swhyst.h>'
        sed -nE '/SWH_VERSION/d; s/^#define (SWH_\w+) (.+)/_Static_assert(\1 == \2, "\1 changed");/p' "$frozen"
        # C accepts a repeated declaration only if it agrees with the first.
        sed -E '/^#/d; /extern "C"/d; /^\}$/d; /^typedef struct swh_params/,/^\}/s/swh_params/frozen/' "$frozen"
        sed -nE '/^typedef struct swh_params/,/^\}/s/^ +(\w+) (\w+);/\1 \2/p' "$frozen" |
            while read -r type member; do
                echo "_Static_assert(offsetof(swh_params, $member) == offsetof(frozen, $member) &&
                    _Generic((swh_params){0}.$member, $type: 1, default: 0), \"$member changed\");"
            done
        echo 'void (*functions[])(void) = {'
        functions_of "$frozen" | sed 's/.*/(void (*)(void))&,/'
        echo '}; int main(void) { return 0; }'
    } >"$out/compare.c"
    # Redeclaring would hide a function that has left the header.
    comm -23 <(functions_of "$frozen") <(functions_of "$2/swhyst.h") | sed 's/.*/#error & is gone/' >>"$out/compare.c"
    cc -std=gnu11 -Werror -I"$2" "$out/compare.c" "$3" -o "$out/compare"
}
