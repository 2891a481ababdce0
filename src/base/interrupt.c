#include "src/base/interrupt.h"

_Thread_local const atomic_bool *interrupt_flag;
