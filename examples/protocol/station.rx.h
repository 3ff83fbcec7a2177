-<import { readMessages } from "./messages.ts">-
-<const messages = readMessages("station.xml")>-
-<const banner = "/* Generated from station.xml. Do not edit. */">-
-<.banner>-
#pragma once

-<:for message of messages>-
#include "-<.message.file>-.h"
-<:file -<.message.file>-.h>-
-<:include message.h.in>-
-<:file -<.message.file>-.c>-
-<:include message.c.in>-
-<:close>-
-<:end>-
