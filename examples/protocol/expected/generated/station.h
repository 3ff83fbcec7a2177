/* Generated from station.xml. Do not edit. */
#pragma once

#include "i2c_fault.h"
#include "reading.h"
#include "set_interval.h"
