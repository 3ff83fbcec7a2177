/* Generated from station.xml. Do not edit. */
#pragma once

#include <stdint.h>

/* clang-format off */
#define STATION_READING_ID   0x10
#define STATION_READING_SIZE 7

/*
 * One sample of every sensor.
 */
struct station_reading {
  uint32_t uptime;          /* seconds since the start */
  int16_t  air_temperature; /* tenths of a °C */
  uint8_t  humidity;        /* per cent */
};
/* clang-format on */

void station_reading_pack(const struct station_reading *message,
                          uint8_t bytes[STATION_READING_SIZE]);
void station_reading_unpack(struct station_reading *message,
                            const uint8_t bytes[STATION_READING_SIZE]);
