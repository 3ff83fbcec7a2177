#pragma once
#include "enums/color.h"
#include "enums/shape.h"
