# The C interface of the release library, which the optimiser treats differently from a test build.
source "$(dirname "$0")/common.bash"

make --silent all
out=target/suites/c
mkdir -p $out

cc -std=c99 "${warnings[@]}" -fsyntax-only -x c include/swhyst.h
c++ -std=c++17 "${warnings[@]}" -fsyntax-only -x c++ include/swhyst.h
passed "the header is valid C99 and C++17"

for name in contract extremes; do
    cc -std=c99 -O1 -g "${warnings[@]}" -Iinclude tests/c/$name.c -o $out/$name \
        -Ltarget/release -Wl,-rpath,"$root/target/release" -lswhyst -lm -pthread
done
memcheck $out/contract
passed "the contract holds under valgrind"
$out/extremes 3
passed "extreme input raises no trap"
