#include "codec/kernels/kernels.h"

const struct kernels *kernels_get(size_t rank)
{
#if defined(__x86_64__)
	bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
		    __builtin_cpu_supports("bmi2");
	bool avx512 =
		avx2 && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi");

	if (avx512 && rank-- == 0)
		return &kernels_avx512;
	if (avx2 && rank-- == 0)
		return &kernels_avx2;
#elif defined(KERNELS_NEON)
	if (rank-- == 0)
		return &kernels_neon;
#endif
	return rank == 0 ? &kernels_portable : NULL;
}
