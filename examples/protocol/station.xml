<?xml version="1.0" encoding="UTF-8"?>
<!-- The messages between a weather station and its logger. All numbers are little-endian. -->
<protocol name="station">
  <message name="SetInterval" id="0x01">
    <doc>
      Tells the station how often to send a reading. The station keeps the interval when it loses
      power, and answers with a reading at once.
    </doc>
    <field name="seconds" type="u16" doc="0 stops the readings"/>
  </message>
  <message name="Reading" id="0x10">
    <doc>One sample of every sensor.</doc>
    <field name="uptime" type="u32" doc="seconds since the start"/>
    <field name="airTemperature" type="i16" doc="tenths of a °C"/>
    <field name="humidity" type="u8" doc="per cent"/>
  </message>
  <message name="I2CFault" id="0x7f">
    <doc>A sensor has not answered on the bus.</doc>
    <field name="address" type="u8" doc="the sensor's 7-bit address"/>
    <field name="attempts" type="u8" doc="how often it was asked"/>
  </message>
</protocol>
