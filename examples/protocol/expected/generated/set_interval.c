/* Generated from station.xml. Do not edit. */
#include "set_interval.h"

void station_set_interval_pack(const struct station_set_interval *message,
                               uint8_t bytes[STATION_SET_INTERVAL_SIZE]) {
  bytes[0] = (uint8_t)((uint32_t)message->seconds >> 0);
  bytes[1] = (uint8_t)((uint32_t)message->seconds >> 8);
}

void station_set_interval_unpack(struct station_set_interval *message,
                                 const uint8_t bytes[STATION_SET_INTERVAL_SIZE]) {
  message->seconds = (uint16_t)((uint32_t)bytes[0] << 0 | (uint32_t)bytes[1] << 8);
}
