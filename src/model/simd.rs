//! Chooses vector instructions at run time.
//!
//! Kernels are generic over a `Simd` token and must be inlined into `with_simd!` to use it.

/// Evaluates `$body` with `$simd` bound to the best instruction set of this processor.
///
/// x86-64 gets AVX2 or the SSE2 baseline. The kernels are four doubles wide, so further levels
/// would add code and no speed.
macro_rules! with_simd {
    ($simd:ident => $body:expr) => {{
        let level = fearless_simd::Level::new();
        #[cfg(target_arch = "x86_64")]
        let result = match level.as_avx2() {
            Some($simd) => fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            ),
            None => $crate::model::simd::on_baseline(
                level,
                #[inline(always)]
                |$simd| $body,
            ),
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = fearless_simd::dispatch!(level, $simd => $body);
        result
    }};
}
pub(crate) use with_simd;

/// Keeps the code for old processors out of the caller's frame.
#[cfg(target_arch = "x86_64")]
#[cold]
#[inline(never)]
pub(crate) fn on_baseline<R>(
    level: fearless_simd::Level,
    body: impl FnOnce(fearless_simd::Sse2) -> R,
) -> R {
    body(level.as_sse2().expect("x86-64 includes SSE2"))
}
