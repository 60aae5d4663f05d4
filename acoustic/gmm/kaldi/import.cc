#include "acoustic/gmm/kaldi/import.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "acoustic/gmm/kaldi/decision_tree.h"
#include "acoustic/gmm/kaldi/kaldi_frontend.h"
#include "acoustic/gmm/kaldi/model_file.h"
#include "acoustic/gmm/mixture.h"
#include "base/text_reader.h"
#include "base/unicode.h"

namespace lexivox {
namespace {

// Kaldi's recipes decode at an acoustic scale of 1/12, with even odds of
// silence after a word.
constexpr float kKaldiLmWeight = 12;
constexpr InsertionCosts kKaldiInsertionCosts = {8, 2, 18};
// This brings the accurate preset to the widest beam of Kaldi's recipes.
constexpr float kKaldiBeamScale = 1.25F;
// A small model can explain a pause as a word. A transform from a few seconds
// of such words makes more of them, and never recovers.
constexpr float kKaldiAdaptationSeconds = 10;

// Kaldi's phone p is our phone p - 1.
class KaldiImporter {
 public:
  explicit KaldiImporter(const KaldiParts& parts)
      : parts_(parts),
        file_(ParseKaldiModel(parts.model.bytes, parts.model.name)),
        tree_(parts.tree.bytes, parts.tree.name),
        pdf_order_(file_.pdfs.size()),
        senone_ids_(file_.pdfs.size()) {
    // Senones that are scored together should have about as many densities.
    std::iota(pdf_order_.begin(), pdf_order_.end(), 0);
    std::stable_sort(
        pdf_order_.begin(), pdf_order_.end(), [&](size_t a, size_t b) {
          return file_.pdfs[a].weights.size() < file_.pdfs[b].weights.size();
        });
    for (size_t i = 0; i < pdf_order_.size(); ++i)
      senone_ids_[pdf_order_[i]] = static_cast<SenoneId>(i);
  }

  GmmModel Import(GaussianMixtures* twin) {
    model_.frontend =
        KaldiFrontend(parts_.features, file_.num_features, parts_.model.name);
    model_.calibration.lm_weight = kKaldiLmWeight;
    model_.calibration.beam_scale = kKaldiBeamScale;
    model_.least_adaptation_seconds = kKaldiAdaptationSeconds;
    model_.calibration.insertion_costs = kKaldiInsertionCosts;
    model_.mixtures = MixturesOf(file_);
    model_.packed = PackMixtures(model_.mixtures);
    if (const NamedBytes& source = parts_.unadapted_model; source.exists()) {
      const KaldiModelFile unadapted =
          ParseKaldiModel(source.bytes, source.name);
      Require(unadapted.pdfs.size() == file_.pdfs.size() &&
                  unadapted.num_features == file_.num_features,
              source.name);
      *twin = MixturesOf(unadapted);
      model_.unadapted_packed = PackMixtures(*twin);
    }
    ImportPhones();
    ImportTying();
    model_.Complete();
    return std::move(model_);
  }

 private:
  void Require(bool fits, const std::string& path) const {
    if (!fits)
      Fail("{}: does not fit {}; take both from the same stage of the recipe",
           path, parts_.model.name);
  }

  GaussianMixtures MixturesOf(const KaldiModelFile& file) const {
    std::vector<Mixture> mixtures;
    for (const size_t pdf : pdf_order_) {
      const KaldiModelFile::Mixture& mixture = file.pdfs[pdf];
      mixtures.push_back(
          {Eigen::Map<const Eigen::VectorXf>(
               mixture.weights.data(),
               static_cast<Eigen::Index>(mixture.weights.size())),
           mixture.means.transpose(), mixture.variances.transpose()});
    }
    return ToGaussianMixtures(mixtures);
  }

  void ImportPhones() {
    const NamedBytes phones = parts_.phones(file_.topologies.size());
    std::vector<std::string> names(file_.topologies.size());
    for (TextReader reader(phones.bytes, phones.name); reader.NextLine();) {
      const size_t phone = reader.ToCount(reader.fields().back(), INT32_MAX);
      if (phone >= 1 && phone <= names.size())
        names[phone - 1] = reader.fields()[0];
    }
    Require(
        !names.empty() && std::count(names.begin(), names.end(), "") == 0 &&
            file_.topologies.rbegin()->first == static_cast<int>(names.size()),
        phones.name);
    const std::string silence = FoldCase(parts_.silence);
    const auto found = std::find_if(
        names.begin(), names.end(),
        [&](const std::string& name) { return FoldCase(name) == silence; });
    if (found == names.end())
      Fail(
          "{}: has no phone {}; put the name of the silence phone in "
          "optional_silence.txt beside it",
          phones.name, Quote(silence));
    model_.topology.silence = found - names.begin();
    model_.topology.phone_names = StringTable(names);
  }

  HmmId HmmOf(int32_t left, int32_t centre, int32_t right) {
    std::vector<HmmStateId> ids;
    for (const KaldiModelFile::State& state : file_.topologies.at(centre)) {
      const int32_t pdf = tree_.Pdf(left, centre, right, state.pdf_class);
      const auto row = file_.transitions.find(
          {centre, static_cast<int32_t>(ids.size()), pdf});
      Require(row != file_.transitions.end() &&
                  static_cast<size_t>(pdf) < senone_ids_.size(),
              parts_.tree.name);
      ids.push_back(hmms_.AddState(senone_ids_[pdf], ids.size(), row->second));
    }
    return hmms_.AddHmm(ids);
  }

  // Kaldi's phones carry their own word positions, so ours make no difference.
  void ImportTying() {
    const auto num_phones =
        static_cast<int32_t>(model_.topology.phone_names.size());
    std::vector<std::vector<int32_t>> lefts(num_phones + 1);
    std::map<std::pair<int32_t, int32_t>, std::vector<HmmId>> rows;
    for (int32_t centre = 1; centre <= num_phones; ++centre) {
      lefts[centre] = tree_.EquivalentContexts(centre, -1, num_phones);
      const std::vector<int32_t> rights =
          tree_.EquivalentContexts(centre, 1, num_phones);
      for (int32_t left = 1; left <= num_phones; ++left) {
        if (lefts[centre][left] != left) continue;
        std::vector<HmmId>& row = rows[{centre, left}];
        for (int32_t right = 1; right <= num_phones; ++right)
          row.push_back(rights[right] == right ? HmmOf(left, centre, right)
                                               : HmmId{row[rights[right] - 1]});
      }
    }
    model_.topology.tying = ContextTying(num_phones, [&](Triphone phone,
                                                         HmmId* row) {
      std::copy_n(
          rows.at({phone.centre + 1, lefts[phone.centre + 1][phone.left + 1]})
              .begin(),
          num_phones, row);
    });
    model_.topology.hmms = hmms_.Build();
  }

  const KaldiParts& parts_;
  KaldiModelFile file_;
  KaldiTree tree_;
  std::vector<size_t> pdf_order_;
  std::vector<SenoneId> senone_ids_;  // By pdf.
  HmmSet::Builder hmms_;
  GmmModel model_;
};

}  // namespace

GmmModel ImportKaldiModel(const KaldiParts& parts, GaussianMixtures* twin) {
  return KaldiImporter(parts).Import(twin);
}

}  // namespace lexivox
