#ifndef LEXIVOX_ACOUSTIC_CALIBRATION_FILE_H_
#define LEXIVOX_ACOUSTIC_CALIBRATION_FILE_H_

// A calibration as text, a setting to a line; docs/formats.md has the layout.

#include <string>
#include <vector>

#include "acoustic/calibration.h"
#include "base/text_reader.h"

namespace lexivox {

struct CalibrationField {
  const char* name;
  std::vector<float*> values;
  float min;
  float max;
  bool is_optional = false;  // It is written only if it is not the default.
  // An older file may have just so many values. The rest are then 0.
  size_t former_count = 0;
};

using CalibrationFields = std::vector<CalibrationField>;

// Those of every kind of model, after the kind's own.
CalibrationFields WithCommonFields(CalibrationFields own,
                                   Calibration* calibration);

std::string ToCalibrationText(const CalibrationFields& fields,
                              const CalibrationFields& defaults);
void ParseCalibration(TextReader* reader, const CalibrationFields& fields);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_CALIBRATION_FILE_H_
