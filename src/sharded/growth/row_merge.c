#include "src/sharded/growth/row_merge.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

/* The subset of `all` that follows `subset` in ascending order; 0 after the last. */
static inline Subset next_subset(Subset subset, Subset all) {
    return (subset - all) & all;
}

static size_t merge_portable(Cost *row, const Cost *limit, LabelChange label, Subset others,
                             LabelChange *changes) {
    size_t count = 0;
    for (Subset other = next_subset(0, others); other; other = next_subset(other, others)) {
        Subset both = other | label.subset;
        Cost cost = label.cost + row[other], old = row[both];
        bool is_lower = cost < cost_min(old, limit[both]);
        row[both] = is_lower ? cost : old;
        changes[count] = (LabelChange){cost, both};
        count += is_lower;
    }
    return count;
}

#ifdef __x86_64__
/* A vector holds the four subsets that differ in the first two groups. Lane i of the result comes
 * from the lane without the label's groups, and counts only if i has them all. Sums stay below
 * 2^63, so the signed comparison serves. */
__attribute__((target("avx2"))) static size_t
merge_avx2(Cost *row, const Cost *limit, LabelChange label, Subset others, LabelChange *changes) {
    static const int lanes_with[] = {0xf, 0xa, 0xc, 0x8};
    const Subset low = label.subset & 3, high = label.subset & ~3U, high_others = others & ~3U;
    const __m256i source = _mm256_andnot_si256(_mm256_set1_epi32(2 * (int)low),
                                               _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    const __m256i cost = _mm256_set1_epi64x((long long)label.cost);
    size_t count = 0;
    Subset other = 0;
    do {
        Subset both = other | high;
        __m256i parts = _mm256_loadu_si256((const __m256i *)&row[other]);
        __m256i sums = _mm256_add_epi64(_mm256_permutevar8x32_epi32(parts, source), cost);
        __m256i is_lower = _mm256_and_si256(
            _mm256_cmpgt_epi64(_mm256_loadu_si256((const __m256i *)&row[both]), sums),
            _mm256_cmpgt_epi64(_mm256_loadu_si256((const __m256i *)&limit[both]), sums));
        int lanes = _mm256_movemask_pd(_mm256_castsi256_pd(is_lower)) & lanes_with[low];
        for (; lanes; lanes &= lanes - 1) {
            Subset lane = (Subset)__builtin_ctz((unsigned)lanes);
            row[both | lane] = label.cost + row[other | (lane & ~low)];
            changes[count++] = (LabelChange){row[both | lane], both | lane};
        }
    } while ((other = next_subset(other, high_others)));
    return count;
}
#endif

RowMerge row_merge_for(Simd simd) {
    if (simd == SIMD_PORTABLE) return merge_portable;
#ifdef __x86_64__
    if (simd == SIMD_AVX512 && !__builtin_cpu_supports("avx512bw")) return NULL;
    if (__builtin_cpu_supports("avx2")) return merge_avx2;
#endif
    return simd == SIMD_AUTO ? merge_portable : NULL;
}
