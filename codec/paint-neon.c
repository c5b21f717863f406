#include "codec/paint.h"
