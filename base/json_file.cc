#include "base/json_file.h"

#include <algorithm>

#include "base/error.h"
#include "base/unicode.h"

namespace lexivox {

nlohmann::json ParseJson(std::string bytes, const std::string& name) {
  // Copying and printing a value recurse.
  constexpr int kMostDepth = 32;
  const std::string text = DecodeText(std::move(bytes), name, TextForm::kWords);
  try {
    return nlohmann::json::parse(text, [&](int depth, auto /*event*/,
                                           const auto& /*value*/) {
      if (depth > kMostDepth)
        Fail("{}: is nested too deeply; check that it is the right file", name);
      return true;
    });
  } catch (const nlohmann::json::parse_error& error) {
    const std::string_view before =
        std::string_view(text).substr(0, error.byte);
    Fail("{}:{}: is not valid JSON; mend it, or get the file again", name,
         1 + std::count(before.begin(), before.end(), '\n'));
  } catch (const nlohmann::json::exception&) {
    Fail("{}: has a number out of range; get the file again", name);
  }
}

}  // namespace lexivox
