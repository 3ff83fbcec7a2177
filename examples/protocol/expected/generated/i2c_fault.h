/* Generated from station.xml. Do not edit. */
#pragma once

#include <stdint.h>

/* clang-format off */
#define STATION_I2C_FAULT_ID   0x7f
#define STATION_I2C_FAULT_SIZE 2

/*
 * A sensor has not answered on the bus.
 */
struct station_i2c_fault {
  uint8_t address;  /* the sensor's 7-bit address */
  uint8_t attempts; /* how often it was asked */
};
/* clang-format on */

void station_i2c_fault_pack(const struct station_i2c_fault *message,
                            uint8_t bytes[STATION_I2C_FAULT_SIZE]);
void station_i2c_fault_unpack(struct station_i2c_fault *message,
                              const uint8_t bytes[STATION_I2C_FAULT_SIZE]);
