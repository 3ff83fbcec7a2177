-<:strict>-
-<import { constantName } from "./names.ts">-
#pragma once
-<:for [type, members] of Object.entries(enums)>-
#include "enums/-<.type>-.h"
-<:file enums/-<.type>-.h>-
-<:include enum.h.in>-
-<:close>-
-<:end>-
