#include "training/corpus/decoder_pipe.h"

#include <algorithm>
#include <filesystem>
#include <vector>

#include "base/text_reader.h"
#include "frontend/audio/audio_source.h"

namespace lexivox {
namespace {

// The arguments that leave the speech as it is.
struct DecoderTool {
  std::string_view name;
  std::string_view switches;
  std::string_view with_values;
  std::string_view picks_channel = {};  // It counts from 1.
};

constexpr DecoderTool kDecoderTools[] = {
    {"cat", "", ""},
    {"flac",
     "-c -d -s -cd -dc -cds -dcs -sdc -scd -csd -dsc --decode --stdout "
     "--silent --totally-silent",
     ""},
    {"sox", "- -q -G -R -D -V -V0 -V1 --no-dither --norm dither",
     "-t --type -r --rate -b --bits -c --channels -e --encoding rate channels",
     "remix"},
    {"sph2pipe", "-p -u -a", "-f", "-c"},
    {"ffmpeg", "- -i -y -vn -nostdin -hide_banner pipe: pipe:1 /dev/stdout",
     "-f -ar -ac -ab -acodec -c:a -v -loglevel -sample_fmt"},
    {"mpg123", "- -q -m -w --wav", "-r"},
    {"lame", "- --decode --quiet --silent", ""},
    {"oggdec", "- -Q -o --quiet", ""},
    {"opusdec", "- --quiet --force-wav", "--rate"}};

bool IsAmongFields(std::string_view field, std::string_view list) {
  const std::vector<std::string_view> fields = SplitFields(list);
  return std::count(fields.begin(), fields.end(), field) > 0;
}

// The arguments of each program of a pipeline. None if a shell would do more
// with it than split it.
std::vector<std::vector<std::string>> StagesOfPipe(std::string_view command) {
  std::vector<std::vector<std::string>> stages(1);
  std::string argument;
  char quote = 0;
  for (const char each : command) {
    if (quote != '\'' && (each == '$' || each == '`' || each == '\\'))
      return {};
    if (each == quote || (quote == 0 && (each == '"' || each == '\''))) {
      quote = each == quote ? '\0' : each;
    } else if (quote != 0 || (each != ' ' && each != '\t' && each != '|')) {
      if (quote == 0 && (each == ';' || each == '&' || each == '*')) return {};
      argument += each;
    } else {
      if (!argument.empty() && argument != "2>/dev/null" && argument != "<")
        stages.back().push_back(argument);
      argument.clear();
      if (each == '|') stages.emplace_back();
    }
  }
  if (quote != 0 || !stages.back().empty()) return {};
  stages.pop_back();
  return stages;
}

// Returns false if the program is unknown, or has an argument that is.
bool ReadStage(const std::vector<std::string>& arguments, PipedFile* file) {
  if (arguments.empty()) return false;
  const auto* tool = std::find_if(
      std::begin(kDecoderTools), std::end(kDecoderTools),
      [&](const auto& each) {
        return std::filesystem::path(arguments[0]).filename() == each.name;
      });
  if (tool == std::end(kDecoderTools)) return false;
  for (size_t i = 1; i < arguments.size(); ++i) {
    const std::string& argument = arguments[i];
    const bool has_value = i + 1 < arguments.size();
    if (IsAmongFields(argument, tool->switches)) continue;
    if (has_value && argument == tool->picks_channel) {
      const double number = ParseNumber(arguments[++i]).value_or(0);
      if (number < 1 || number > kMaxChannels) return false;
      file->channel = static_cast<int>(number) - 1;
    } else if (has_value && IsAmongFields(argument, tool->with_values)) {
      // Only the command knows the layout of samples without a header.
      if (IsAmongFields(arguments[++i], "raw s16le f32le")) return false;
    } else if (argument[0] == '-' || !file->path.empty()) {
      return false;
    } else {
      file->path = argument;
    }
  }
  return !file->path.empty();
}

}  // namespace

std::optional<PipedFile> FileOfPipe(std::string_view command) {
  PipedFile file;
  for (const std::vector<std::string>& stage : StagesOfPipe(command)) {
    if (!ReadStage(stage, &file)) return std::nullopt;
  }
  if (file.path.empty()) return std::nullopt;
  return file;
}

}  // namespace lexivox
