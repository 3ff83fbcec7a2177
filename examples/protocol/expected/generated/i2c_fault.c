/* Generated from station.xml. Do not edit. */
#include "i2c_fault.h"

void station_i2c_fault_pack(const struct station_i2c_fault *message,
                            uint8_t bytes[STATION_I2C_FAULT_SIZE]) {
  bytes[0] = (uint8_t)((uint32_t)message->address >> 0);
  bytes[1] = (uint8_t)((uint32_t)message->attempts >> 0);
}

void station_i2c_fault_unpack(struct station_i2c_fault *message,
                              const uint8_t bytes[STATION_I2C_FAULT_SIZE]) {
  message->address = (uint8_t)((uint32_t)bytes[0] << 0);
  message->attempts = (uint8_t)((uint32_t)bytes[1] << 0);
}
