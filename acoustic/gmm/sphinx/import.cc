#include "acoustic/gmm/sphinx/import.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "acoustic/gmm/sphinx/feature_settings.h"
#include "acoustic/gmm/sphinx/model_definition.h"
#include "acoustic/gmm/sphinx/parameter_file.h"
#include "base/file.h"
#include "base/unicode.h"

namespace lexivox {
namespace {

constexpr float kWeightFloor = 1e-7F;
constexpr float kTransitionFloor = 1e-4F;
constexpr HmmId kNoHmm = ~HmmId{0};

class SphinxImporter {
 public:
  explicit SphinxImporter(std::string folder)
      : folder_(std::move(folder)),
        definition_(
            ParseSphinxDefinition(ReadWholeFile(Path("mdef")), Path("mdef"))) {}

  GmmModel Import() {
    ImportMixtures();
    ImportFrontend();
    ImportPhones();
    ImportTying(ImportHmms());
    model_.packed = PackMixtures(model_.mixtures);
    model_.Complete();
    return std::move(model_);
  }

 private:
  std::string Path(std::string_view file) const {
    return fmt::format("{}/{}", folder_, file);
  }

  // The first of two names for a file that exists; empty if neither does.
  std::string EitherPath(std::string_view first,
                         std::string_view second) const {
    if (PathExists(Path(first))) return Path(first);
    return PathExists(Path(second)) ? Path(second) : "";
  }

  template <class Parse>
  auto Read(std::string_view file, const Parse& parse) const {
    return parse(ReadWholeFile(Path(file)), Path(file));
  }

  void Require(bool fits, std::string_view file) const {
    if (!fits)
      Fail("{}: does not fit the other files of the model; get the model again",
           Path(file));
  }

  // One codebook for all senones, for each base phone, or for each senone.
  std::vector<uint32_t> CodebooksOfSenones(uint32_t num_codebooks) const {
    std::vector<uint32_t> codebooks(definition_.num_senones, 0);
    if (num_codebooks == definition_.num_senones) {
      std::iota(codebooks.begin(), codebooks.end(), 0);
    } else if (num_codebooks != 1) {
      Require(num_codebooks == definition_.base_names.size(), "means");
      for (const SphinxDefinition::Phone& phone : definition_.phones) {
        for (uint32_t i = 0; i < definition_.states_per_phone; ++i)
          codebooks[definition_.senones[phone.first_state + i]] =
              phone.triphone.centre;
      }
    }
    return codebooks;
  }

  SphinxMatrices ReadWeights(uint32_t num_streams,
                             uint32_t num_densities) const {
    if (!PathExists(Path("mixture_weights")) && PathExists(Path("sendump"))) {
      return ParseSphinxSendump(ReadWholeFile(Path("sendump")), Path("sendump"),
                                definition_.num_senones, num_streams,
                                num_densities);
    }
    SphinxMatrices weights = Read("mixture_weights", ParseSphinxMatrices);
    Require(weights.num_matrices == definition_.num_senones &&
                weights.num_rows == num_streams &&
                weights.num_columns == num_densities,
            "mixture_weights");
    NormalizeRows(kWeightFloor, kWeightFloor, &weights);
    return weights;
  }

  void ImportMixtures() {
    SphinxGaussians means = Read("means", ParseSphinxGaussians);
    const SphinxGaussians variances = Read("variances", ParseSphinxGaussians);
    Require(variances.stream_starts == means.stream_starts &&
                variances.num_codebooks == means.num_codebooks &&
                variances.num_densities == means.num_densities,
            "variances");
    const SphinxMatrices weights =
        ReadWeights(means.stream_starts.size() - 1, means.num_densities);

    const std::vector<uint32_t> codebooks =
        CodebooksOfSenones(means.num_codebooks);
    std::vector<uint32_t> order(codebooks.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](uint32_t a, uint32_t b) {
      return codebooks[a] < codebooks[b];
    });
    std::vector<uint32_t> senone_starts(means.num_codebooks + 1);
    RaggedArray<float>::Builder rows;
    senone_ids_.resize(order.size());
    for (const uint32_t senone : order) {
      senone_ids_[senone] = static_cast<SenoneId>(rows.AddRow(
          Span<float>(weights.Row(senone, 0),
                      size_t{weights.num_rows} * weights.num_columns)));
      ++senone_starts[codebooks[senone] + 1];
    }
    std::partial_sum(senone_starts.begin(), senone_starts.end(),
                     senone_starts.begin());
    std::vector<uint32_t> density_starts;
    for (uint32_t i = 0; i <= means.num_codebooks; ++i)
      density_starts.push_back(i * means.num_densities);

    GaussianMixtures& mixtures = model_.mixtures;
    mixtures.stream_starts = std::move(means.stream_starts);
    mixtures.codebook_senones = std::move(senone_starts);
    mixtures.codebook_densities = std::move(density_starts);
    mixtures.means = std::move(means.values);
    mixtures.weights = rows.Build();
    mixtures.SetVariances(variances.values);
  }

  void ImportFrontend() {
    const Settings settings = Settings::Read(
        EitherPath("feat.params", "feat_params.json"), Path("feat.params"));
    std::optional<SphinxMatrices> lda;
    if (PathExists(Path("feature_transform")))
      lda = Read("feature_transform", ParseSphinxMatrices);
    model_.frontend =
        SphinxFrontend(settings, lda ? &*lda : nullptr,
                       static_cast<int>(model_.mixtures.num_features()));
  }

  std::optional<PhoneId> FindPhone(std::string_view name) const {
    for (size_t i = 0; i < definition_.base_names.size(); ++i) {
      if (FoldCase(definition_.base_names[i]) == FoldCase(name)) return i;
    }
    return std::nullopt;
  }

  void ImportPhones() {
    model_.topology.phone_names = StringTable(definition_.base_names);
    const std::optional<PhoneId> silence = FindPhone("SIL");
    if (!silence)
      Fail("{}: has no phone SIL; use a model with one", Path("mdef"));
    model_.topology.silence = *silence;
    const std::string path = EitherPath("noisedict", "noisedict.txt");
    if (path.empty()) return;
    std::vector<PhoneId> noises;
    for (TextReader reader = TextReader::Open(path); reader.NextLine();) {
      if (reader.fields().size() != 2 || StartsWith(reader.line(), "#") ||
          StartsWith(reader.line(), ";;"))
        continue;
      const std::optional<PhoneId> phone = FindPhone(reader.fields()[1]);
      if (!phone)
        reader.Reject("the model has no phone {}; remove the line",
                      Quote(reader.fields()[1]));
      if (*phone != *silence &&
          std::find(noises.begin(), noises.end(), *phone) == noises.end())
        noises.push_back(*phone);
    }
    model_.topology.noises = std::move(noises);
  }

  // Returns the HMM of each phone of the definition.
  std::vector<HmmId> ImportHmms() {
    SphinxMatrices transitions =
        Read("transition_matrices", ParseSphinxMatrices);
    const uint32_t length = definition_.states_per_phone;
    Require(
        transitions.num_rows == length && transitions.num_columns == length + 1,
        "transition_matrices");
    NormalizeRows(kTransitionFloor, 0, &transitions);
    HmmSet::Builder builder;
    std::vector<HmmId> hmms;
    std::vector<HmmStateId> states(length);
    for (const SphinxDefinition::Phone& phone : definition_.phones) {
      Require(phone.transition_matrix < transitions.num_matrices,
              "transition_matrices");
      for (uint32_t i = 0; i < length; ++i) {
        const float* row = transitions.Row(phone.transition_matrix, i);
        Require(std::any_of(row + i + 1, row + length + 1,
                            [](float p) { return p > 0; }),
                "transition_matrices");
        states[i] = builder.AddState(
            senone_ids_[definition_.senones[phone.first_state + i]], i,
            {row, row + length + 1});
      }
      hmms.push_back(builder.AddHmm(states));
    }
    model_.topology.hmms = builder.Build();
    return hmms;
  }

  void ImportTying(const std::vector<HmmId>& hmms) {
    const size_t size = definition_.base_names.size();
    const auto index_of = [size](Triphone phone) {
      return ((phone.centre * size + phone.left) * size + phone.right) *
             kNumWordPositions;
    };
    std::vector<HmmId> listed(size * size * size * kNumWordPositions, kNoHmm);
    for (size_t i = size; i < hmms.size(); ++i) {
      const Triphone phone = definition_.phones[i].triphone;
      listed[index_of(phone) + static_cast<size_t>(phone.position)] = hmms[i];
    }
    const auto at_any_position = [&](Triphone phone) {
      const HmmId* by_position = &listed[index_of(phone)];
      HmmId hmm = by_position[static_cast<size_t>(phone.position)];
      for (size_t i = 0; i < kNumWordPositions && hmm == kNoHmm; ++i)
        hmm = by_position[i];
      return hmm;
    };
    const auto choose = [&](Triphone phone) {
      if (definition_.is_filler[phone.left])
        phone.left = model_.topology.silence;
      if (definition_.is_filler[phone.right])
        phone.right = model_.topology.silence;
      if (const HmmId hmm = at_any_position(phone); hmm != kNoHmm) return hmm;
      const bool is_single = phone.position == WordPosition::kSingle;
      if (is_single || phone.position == WordPosition::kBegin)
        phone.left = model_.topology.silence;
      if (is_single || phone.position == WordPosition::kEnd)
        phone.right = model_.topology.silence;
      const HmmId hmm = at_any_position(phone);
      return hmm != kNoHmm ? hmm : hmms[phone.centre];
    };
    model_.topology.tying = ContextTying(size, [&](Triphone phone, HmmId* row) {
      for (size_t right = 0; right < size; ++right) {
        phone.right = static_cast<PhoneId>(right);
        row[right] = choose(phone);
      }
    });
  }

  std::string folder_;
  SphinxDefinition definition_;
  std::vector<SenoneId> senone_ids_;  // Ours, by the model's own.
  GmmModel model_;
};

}  // namespace

std::vector<std::string> SphinxModelFiles(const std::string& folder) {
  std::vector<std::string> paths;
  for (const char* file :
       {"mdef", "means", "variances", "transition_matrices", "mixture_weights",
        "sendump", "feat.params", "feat_params.json", "feature_transform",
        "noisedict", "noisedict.txt"}) {
    if (std::string path = folder + "/" + file; PathExists(path))
      paths.push_back(std::move(path));
  }
  return paths;
}

GmmModel ImportSphinxModel(const std::string& folder) {
  return SphinxImporter(folder).Import();
}

}  // namespace lexivox
