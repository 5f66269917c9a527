#pragma once

#include "input/read_error.h"
