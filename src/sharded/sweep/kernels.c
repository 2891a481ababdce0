#include "src/sharded/sweep/kernels.h"

bool kernels_choose(Simd simd, Kernels *kernels) {
#ifdef __x86_64__
    bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
    bool has_avx512 = has_avx2 && __builtin_cpu_supports("avx512bw");
    if (has_avx512 && (simd == SIMD_AUTO || simd == SIMD_AVX512)) {
        *kernels = (Kernels){{&rows_avx2_narrow, &rows_avx2, &rows_avx512}, &table_avx512};
        return true;
    }
    if (has_avx2 && (simd == SIMD_AUTO || simd == SIMD_AVX2)) {
        *kernels = (Kernels){{&rows_avx2_narrow, &rows_avx2, &rows_avx2}, &table_avx2};
        return true;
    }
#endif
    *kernels = (Kernels){{&rows_portable, &rows_portable, &rows_portable}, &table_portable};
    return simd == SIMD_AUTO || simd == SIMD_PORTABLE;
}
