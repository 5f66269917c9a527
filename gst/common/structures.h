// Converts fields to GstStructures and back.
#pragma once

#include "base/field.h"
#include "common/handles.h"

namespace hdrb {

void set_fields(GstStructure* structure, const Fields& fields);
StructurePtr to_structure(const char* name, const Fields& fields);
// Values of other types are left out.
Fields to_fields(const GstStructure* structure);

}  // namespace hdrb
