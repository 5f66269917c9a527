#pragma once

#include "input/location.h"
