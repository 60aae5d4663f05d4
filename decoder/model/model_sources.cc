#include "decoder/model/model_sources.h"

#include <set>

#include "base/cache.h"
#include "base/file.h"
#include "base/float_bits.h"
#include "decoder/model/acoustic_loader.h"
#include "decoder/model/installed_files.h"
#include "graph/grammars/phone_loop.h"
#include "graph/lexicon/rule_cache.h"
#include "graph/lm/ngram_model.h"
#include "graph/text/written_text.h"

namespace lexivox {
namespace {

// Looking across words any earlier costs more expansions than it saves tokens.
constexpr uint32_t kFirstCrossWordState = 2;
std::vector<std::string_view> PhonesOf(const AcousticModel& model) {
  std::vector<std::string_view> names;
  for (size_t i = 0; i < model.topology.phone_names.size(); ++i)
    names.push_back(model.topology.phone_names[i]);
  return names;
}

}  // namespace

ModelSources::ModelSources(const ModelOptions& options)
    : options_(options),
      place_(options.labels ? ModelPlace() : FindModel(options.acoustic_model)),
      folder_(place_.gmm_folder.empty() ? ModelFolder()
                                        : ModelFolder(place_.gmm_folder)),
      acoustic_(LoadAcoustic(options, place_, folder_)),
      dictionary_(options.dictionary.empty() ? folder_.dictionary()
                                             : options.dictionary),
      warn_(options.on_warning ? options.on_warning : IgnoreWarning),
      stamp_(CacheEntry("", AcousticFiles()).stamp()) {}

ModelSources::ModelSources(const ModelOptions& options,
                           std::shared_ptr<const AcousticModel> acoustic)
    : options_(options),
      acoustic_(std::move(acoustic)),
      dictionary_(options.dictionary),
      warn_(options.on_warning ? options.on_warning : IgnoreWarning) {}

std::shared_ptr<const ModelSources> ModelSources::FormerDefaultFor(
    uint64_t fingerprint) const {
  if (!options_.acoustic_model.empty() || options_.labels ||
      fingerprint == acoustic_->topology.fingerprint)
    return nullptr;
  ModelOptions options = options_;
  options.acoustic_model = DebianAcousticModel();
  const auto debian = std::make_shared<const ModelSources>(options);
  return fingerprint == debian->acoustic_->topology.fingerprint ? debian
                                                                : nullptr;
}

void ModelSources::HoldFiles(const GraphParts* own_graph) const {
  if (own_graph != nullptr)
    own_graph_.Get([&] { return std::make_shared<GraphParts>(*own_graph); });
  try {
    LoadDictionaries();
    if (has_guide()) Guide();
  } catch (const Error&) {
    // What needs them will try again, and say why it cannot.
  }
}

std::shared_ptr<const ModelSources> ModelSources::WithAcoustic(
    const GmmModel& acoustic) const {
  const auto other = std::make_shared<ModelSources>(*this);
  other->acoustic_ = std::make_shared<GmmModel>(acoustic);
  return other;
}

std::shared_ptr<const ModelSources> ModelSources::Guide() const {
  return guide_.Get([&] {
    const auto guide = std::make_shared<ModelSources>(*this);
    guide->place_.head_folder.clear();
    guide->acoustic_ = std::make_shared<GmmModel>(folder_.Load());
    if (PhonesOf(*guide->acoustic_) != PhonesOf(*acoustic_))
      Fail(
          "{}: has other phones than the GMM in {}; put the files of the GMM "
          "that it was trained on beside it",
          name(), folder_.path());
    guide->stamp_ = CacheEntry("", folder_.files()).stamp();
    guide->warn_ = IgnoreWarning;  // It would repeat those of this one.
    return guide;
  });
}

std::vector<std::string> ModelSources::AcousticFiles() const {
  return place_.is_neural() ? place_.HeadFiles() : folder_.files();
}

CacheEntry ModelSources::EntryFor(const std::string& kind,
                                  const std::vector<std::string>& paths,
                                  uint64_t salt) const {
  std::vector<std::string> all = AcousticFiles();
  all.insert(all.end(), paths.begin(), paths.end());
  const Topology& topology = acoustic_->topology;
  // Models with the same labels share their graphs.
  if (topology.is_ctc())
    return {fmt::format("{}-{:016x}", kind, topology.fingerprint), all,
            BitsOfFloat(acoustic_->calibration.insertion_costs.word) ^ salt};
  // The model's files may have changed since it was loaded.
  return {kind, all, topology.fingerprint ^ stamp_ ^ salt};
}

std::vector<std::string> ModelSources::DictionaryPaths() const {
  std::vector<std::string> paths = options_.added_dictionaries;
  if (has_main_dictionary())
    paths.insert(paths.begin(),
                 dictionary_.empty() ? DebianDictionary() : dictionary_);
  return paths;
}

Dictionary ModelSources::LoadDictionary(const std::string& path,
                                        const WarningHandler& warn) const {
  const auto read = [&](const WarningHandler& keep) {
    NamedBytes file = ReadDictionaryFile(path, keep);
    TextReader reader(std::move(file.bytes), file.name);
    return Dictionary(&reader, PhoneFinder(acoustic_->topology.phone_names),
                      keep);
  };
  return EntryFor("dictionary", {path}).LoadOrBuild(read, warn);
}

std::shared_ptr<const ModelSources::Dictionaries>
ModelSources::LoadDictionaries() const {
  return dictionaries_->Get([&] {
    const auto read = std::make_shared<Dictionaries>();
    const auto keep = [&](const std::string& message) {
      read->warnings.push_back(message);
    };
    std::vector<std::string> paths = DictionaryPaths();
    if (!has_main_dictionary()) read->all.emplace_back();
    for (const std::string& path : paths)
      read->all.push_back(LoadDictionary(path, keep));
    if (!folder_.variants().empty())
      read->variants =
          LoadDictionary(paths.emplace_back(folder_.variants()), keep);
    if (has_main_dictionary())
      read->rules = CachedRules(paths[0], read->all[0],
                                PhoneFinder(acoustic_->topology.phone_names));
    read->stamp = CacheEntry("", paths).stamp();
    return read;
  });
}

Pronouncer ModelSources::LoadPronouncer(const WarningHandler& warn,
                                        bool learns_rules) const {
  const std::shared_ptr<const Dictionaries> read = LoadDictionaries();
  for (const std::string& message : read->warnings) warn(message);
  const PhoneFinder phones(acoustic_->topology.phone_names);
  if (acoustic_->topology.is_ctc())
    return {read->all, phones, Speller(acoustic_->topology.labels)};
  Pronouncer pronouncer(read->all, phones,
                        learns_rules ? read->rules : nullptr);
  pronouncer.WeighVariants(read->variants,
                           acoustic_->calibration.pronunciation_weight);
  return pronouncer;
}

GraphParts ModelSources::CompileGraph(const Language& language,
                                      InsertionCosts costs,
                                      const GraphParts* host) const {
  LexiconGraphOptions options{costs, kFirstCrossWordState};
  if (host != nullptr) options.host_junctions = host->lexicon_graph.junctions;
  return BuildGraphParts(acoustic_->topology, language.lexicon,
                         language.acceptor, options);
}

bool ModelSources::NamesNoLanguageModel(const ModelOptions& options) const {
  return acoustic_->topology.is_ctc() && options.language_model == "none" &&
         !IsRegularFile(options.language_model);
}

GraphParts ModelSources::LoadGraph(const ModelOptions& options) const {
  const Topology& topology = acoustic_->topology;
  if (NamesNoLanguageModel(options) ||
      (topology.is_ctc() && options.language_model.empty() &&
       !topology.labels->is_english()))
    return BuildPhoneLoop(acoustic_->topology, {}, kSpelledWord);
  const auto compile = [&](const WarningHandler& warn) {
    return CompileGraph(ReadLanguage(options, warn),
                        acoustic_->calibration.insertion_costs);
  };
  std::vector<std::string> sources = DictionaryPaths();
  if (!folder_.variants().empty()) sources.push_back(folder_.variants());
  const LanguageModelSource source = LanguageModelOf(options);
  sources.insert(sources.end(), source.files().begin(), source.files().end());
  // That labels cannot spell a few of the default's words is nothing to mend.
  const bool is_quiet = acoustic_->topology.is_ctc() && source.is_default();
  return EntryFor("graph", sources, LoadDictionaries()->stamp)
      .LoadOrBuild(compile, is_quiet ? IgnoreWarning : warn_);
}

GraphParts ModelSources::FreeSpeechGraph(
    const std::string& language_model) const {
  const auto load = [&](const std::string& path) {
    ModelOptions named;
    named.language_model = path;
    return std::make_shared<GraphParts>(LoadGraph(named));
  };
  if (!language_model.empty()) return *load(language_model);
  return *own_graph_.Get([&] { return load(options_.language_model); });
}

GraphParts ModelSources::LoadPhoneLoop() const {
  return EntryFor("phones", {}).LoadOrBuild([&] {
    return BuildPhoneLoop(acoustic_->topology,
                          acoustic_->calibration.insertion_costs);
  });
}

}  // namespace lexivox
