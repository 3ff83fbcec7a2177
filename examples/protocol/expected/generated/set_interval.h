/* Generated from station.xml. Do not edit. */
#pragma once

#include <stdint.h>

/* clang-format off */
#define STATION_SET_INTERVAL_ID   0x01
#define STATION_SET_INTERVAL_SIZE 2

/*
 * Tells the station how often to send a reading. The station keeps the
 * interval when it loses power, and answers with a reading at once.
 */
struct station_set_interval {
  uint16_t seconds; /* 0 stops the readings */
};
/* clang-format on */

void station_set_interval_pack(const struct station_set_interval *message,
                               uint8_t bytes[STATION_SET_INTERVAL_SIZE]);
void station_set_interval_unpack(struct station_set_interval *message,
                                 const uint8_t bytes[STATION_SET_INTERVAL_SIZE]);
