#ifndef LEXIVOX_ACOUSTIC_GMM_NATIVE_NATIVE_FORMAT_H_
#define LEXIVOX_ACOUSTIC_GMM_NATIVE_NATIVE_FORMAT_H_

#include <string>
#include <string_view>

#include "acoustic/gmm/native/native_model.h"
#include "base/sealed_file.h"
#include "base/text_reader.h"

namespace lexivox {

// The files of a model folder of Lexivox's own; docs/formats.md has their
// layout.
inline constexpr const char* kNativeAcousticFile = "acoustic.lxam";
inline constexpr const char* kNativeCalibrationFile = "calibration.txt";
// These three are optional.
inline constexpr const char* kNativeVariantsFile = "variants.dict";
inline constexpr const char* kNativeDictionaryFile = "words.dict";
inline constexpr const char* kNativeLanguageModelFile = "words.lxlm";

inline constexpr SealedFormat kNativeFormat = {"LXVMODEL", 1,
                                               "an acoustic model"};

// All but the calibration. Means are rounded to 1/1024, and variances by 2%.
std::string ToAcousticBytes(const NativeModel& model);
NativeModel ParseAcousticBytes(std::string_view bytes, const std::string& name);

std::string ToCalibrationText(NativeCalibration calibration);
NativeCalibration ParseCalibration(TextReader* reader);

NativeModel ReadNativeModel(const std::string& folder);
void WriteNativeModel(const NativeModel& model, const std::string& folder);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_NATIVE_NATIVE_FORMAT_H_
