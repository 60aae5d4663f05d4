#include "acoustic/gmm/kaldi/montreal.h"

#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>

#include "base/file.h"
#include "base/zip_file.h"

namespace lexivox {
namespace {

constexpr std::array<const char*, 7> kMontrealFileNames = {
    "meta.json", "meta.yaml",  "final.mdl", "final.alimdl",
    "tree",      "phones.txt", "lda.mat"};

struct MontrealOption {
  const char* key;
  const char* kaldi_name;
  const char* fallback;
};

constexpr std::array<MontrealOption, 13> kMontrealMfccOptions = {{
    {"sample_frequency", "sample-frequency", "16000"},
    {"frame_shift", "frame-shift", "10"},
    {"frame_length", "frame-length", "25"},
    {"low_frequency", "low-freq", "20"},
    {"high_frequency", "high-freq", "7800"},
    {"num_mel_bins", "num-mel-bins", "23"},
    {"num_coefficients", "num-ceps", "13"},
    {"cepstral_lifter", "cepstral-lifter", "22"},
    {"preemphasis_coefficient", "preemphasis-coefficient", "0.97"},
    {"dither", "dither", "1"},
    {"energy_floor", "energy-floor", "0"},
    {"use_energy", "use-energy", "false"},
    {"snip_edges", "snip-edges", "true"},
}};

bool HasMeta(const std::string& folder) {
  return PathExists(folder + "/final.mdl") &&
         (PathExists(folder + "/meta.json") ||
          PathExists(folder + "/meta.yaml"));
}

// An archive unpacks into a folder of its own. Empty if there is no model.
std::string FolderWithMeta(const std::string& folder) {
  if (HasMeta(folder)) return folder;
  std::vector<std::string> found;
  std::error_code ignored;
  for (const auto& entry :
       std::filesystem::directory_iterator(folder, ignored)) {
    if (HasMeta(entry.path())) found.push_back(entry.path());
  }
  return found.size() == 1 ? found[0] : "";
}

// The first models name their features in one word, and have the defaults.
std::string MetaValue(const YAML::Node& map, const char* key,
                      const std::string& fallback) {
  return map && map.IsMap() && map[key] && map[key].IsScalar()
             ? FoldCase(Trim(map[key].Scalar()))
             : fallback;
}

Settings SettingsOf(const std::string& lines, const std::string& name) {
  TextReader reader(lines, name + ", as Kaldi's options");
  return Settings(&reader);
}

KaldiFeatureOptions MontrealFeatures(const YAML::Node& features,
                                     const std::string& name, NamedBytes lda) {
  for (const char* key : {"use_pitch", "pitch", "use_voicing"}) {
    if (MetaValue(features, key, "false") == "true")
      Fail(
          "{}: the model needs pitch ({}), which is not supported; use one "
          "without it, or make one with lexivox train",
          name, key);
  }
  if (const std::string type = MetaValue(features, "type", "mfcc");
      type != "mfcc")
    Fail(
        "{}: the model needs {} features, which are not supported; use one "
        "with MFCCs",
        name, Quote(type));
  std::string mfcc;
  for (const MontrealOption& option : kMontrealMfccOptions)
    mfcc += fmt::format("--{}={}\n", option.kaldi_name,
                        MetaValue(features, option.key, option.fallback));
  const std::string splice =
      fmt::format("--left-context={}\n--right-context={}\n",
                  MetaValue(features, "splice_left_context", "3"),
                  MetaValue(features, "splice_right_context", "3"));
  return {SettingsOf(mfcc, name),
          SettingsOf("--norm-means=" + MetaValue(features, "uses_cmvn", "true"),
                     name),
          SettingsOf(lda.exists() ? splice : "", name), std::move(lda)};
}

// The table that the aligner makes for a model that has none. Its versions
// differ in the silence phones and in marking places in a word, which the
// number of phones tells.
std::string NumberPhones(const std::set<std::string>& spoken,
                         size_t num_phones) {
  const std::vector<std::string> places = {"_B", "_E", "_I", "_S"};
  const bool marks_places = num_phones > places.size() * spoken.size();
  std::string table;
  size_t number = 0;
  const auto add = [&](const std::string& phone, bool is_silence) {
    if (is_silence || !marks_places)
      table += fmt::format("{} {}\n", phone, ++number);
    for (size_t i = 0; marks_places && i < places.size(); ++i)
      table += fmt::format("{}{} {}\n", phone, places[i], ++number);
  };
  const size_t num_silences =
      marks_places
          ? (num_phones - places.size() * spoken.size()) / (places.size() + 1)
          : num_phones - spoken.size();
  add("sil", true);
  if (num_silences > 2) add("sp", true);
  add("spn", true);
  for (const std::string& phone : spoken) add(phone, false);
  return number == num_phones ? table : "";
}

std::function<NamedBytes(size_t)> MontrealPhones(const YAML::Node& meta,
                                                 const std::string& name,
                                                 NamedBytes table) {
  if (!table.exists() && meta["phone_mapping"]) {
    table.name = name;
    for (const auto& [phone, number] :
         meta["phone_mapping"].as<std::map<std::string, std::string>>())
      table.bytes += fmt::format("{} {}\n", phone, number);
  }
  if (table.exists()) return [table](size_t /*num_phones*/) { return table; };
  const auto listed = meta["phones"].as<std::vector<std::string>>();
  return [listed, name](size_t num_phones) {
    return NamedBytes{NumberPhones({listed.begin(), listed.end()}, num_phones),
                      name};
  };
}

// Of some files' paths. Empty if none is a dictionary.
std::string ChooseDialect(const std::vector<std::string>& files,
                          const std::function<std::string()>& read_meta) {
  std::set<std::string> dictionaries;
  for (const std::filesystem::path file : files) {
    if (file.extension() == ".dict" &&
        !StartsWith(file.filename().string(), "."))
      dictionaries.insert(file);
  }
  if (dictionaries.empty()) return "";
  try {
    const YAML::Node meta = YAML::Load(read_meta());
    const std::string usual =
        meta.IsMap() ? MetaValue(meta["dictionaries"], "default", "") : "";
    for (const std::string& file : dictionaries) {
      if (FoldCase(StemOf(file)) == usual) return file;
    }
  } catch (const YAML::Exception&) {
    // Reading the model will say what is wrong.
  }
  return *dictionaries.begin();
}

std::string ZippedDialect(const ZipFile& archive) {
  return ChooseDialect(archive.Names(), [&] {
    return archive.Has("meta.json") ? archive.Read("meta.json") : "";
  });
}

}  // namespace

std::string MontrealDictionary(const std::string& path) {
  if (!IsFolder(path)) return ZippedDialect(ZipFile(path)).empty() ? "" : path;
  const std::string folder = FolderWithMeta(path);
  std::vector<std::string> files;
  std::error_code ignored;
  // The folders "acoustic" and "dictionary" stand side by side.
  const bool has_sibling =
      std::filesystem::canonical(folder, ignored).filename() == "acoustic";
  for (const std::string& place :
       {folder, folder + (has_sibling ? "/../dictionary" : "/dictionary")}) {
    for (const auto& file : std::filesystem::directory_iterator(place, ignored))
      files.push_back(file.path());
  }
  return ChooseDialect(files, [&] {
    const std::string meta = folder + "/meta.json";
    return PathExists(meta) ? ReadWholeFile(meta) : "";
  });
}

NamedBytes ReadZippedDictionary(const std::string& path) {
  const ZipFile archive(path);
  const std::string name = ZippedDialect(archive);
  if (name.empty())
    Fail("{}: holds no .dict file; name a pronouncing dictionary", path);
  return {archive.Read(name), fmt::format("{}: {}", path, name)};
}

std::vector<std::string> MontrealPaths(const std::string& path) {
  if (!IsFolder(path)) return {path};
  const std::string folder = FolderWithMeta(path);
  std::vector<std::string> paths;
  for (const char* name : kMontrealFileNames) {
    if (!folder.empty() && PathExists(folder + "/" + name))
      paths.push_back(folder + "/" + name);
  }
  return paths;
}

MontrealFiles ReadMontrealFiles(const std::string& path) {
  MontrealFiles files;
  if (IsFolder(path)) {
    for (const std::string& file : MontrealPaths(path))
      files[std::filesystem::path(file).filename()] = {ReadWholeFile(file),
                                                       file};
    return files;
  }
  const ZipFile archive(path);
  for (const char* name : kMontrealFileNames) {
    if (archive.Has(name))
      files[name] = {archive.Read(name), fmt::format("{}: {}", path, name)};
  }
  return files;
}

KaldiParts ParseMontrealModel(MontrealFiles files, const std::string& name) {
  const NamedBytes& source =
      files[files["meta.json"].exists() ? "meta.json" : "meta.yaml"];
  if (!source.exists() || !files["final.mdl"].exists() ||
      !files["tree"].exists())
    Fail(
        "{}: lacks final.mdl, tree or meta.json; name an acoustic model of "
        "Montreal Forced Aligner",
        name);
  try {
    const YAML::Node meta = YAML::Load(DecodeText(source.bytes, source.name));
    if (!meta.IsMap())
      Fail("{}: holds no settings; get the model again", source.name);
    return {std::move(files["final.mdl"]),
            std::move(files["final.alimdl"]),
            std::move(files["tree"]),
            MontrealPhones(meta, source.name, files["phones.txt"]),
            MetaValue(meta, "optional_silence_phone", "sil"),
            MontrealFeatures(meta["features"], source.name, files["lda.mat"])};
  } catch (const YAML::Exception& error) {
    Fail("{}:{}: {}; get the model again", source.name,
         std::max(error.mark.line, 0) + 1, error.msg);
  }
}

}  // namespace lexivox
