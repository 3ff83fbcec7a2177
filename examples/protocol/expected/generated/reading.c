/* Generated from station.xml. Do not edit. */
#include "reading.h"

void station_reading_pack(const struct station_reading *message,
                          uint8_t bytes[STATION_READING_SIZE]) {
  bytes[0] = (uint8_t)((uint32_t)message->uptime >> 0);
  bytes[1] = (uint8_t)((uint32_t)message->uptime >> 8);
  bytes[2] = (uint8_t)((uint32_t)message->uptime >> 16);
  bytes[3] = (uint8_t)((uint32_t)message->uptime >> 24);
  bytes[4] = (uint8_t)((uint32_t)message->air_temperature >> 0);
  bytes[5] = (uint8_t)((uint32_t)message->air_temperature >> 8);
  bytes[6] = (uint8_t)((uint32_t)message->humidity >> 0);
}

void station_reading_unpack(struct station_reading *message,
                            const uint8_t bytes[STATION_READING_SIZE]) {
  message->uptime = (uint32_t)((uint32_t)bytes[0] << 0 | (uint32_t)bytes[1] << 8 |
                               (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24);
  message->air_temperature = (int16_t)((uint32_t)bytes[4] << 0 | (uint32_t)bytes[5] << 8);
  message->humidity = (uint8_t)((uint32_t)bytes[6] << 0);
}
