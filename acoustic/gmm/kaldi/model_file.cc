#include "acoustic/gmm/kaldi/model_file.h"

#include <algorithm>
#include <cmath>

#include "acoustic/context_tying.h"
#include "base/error.h"

namespace lexivox {
namespace {

std::vector<KaldiModelFile::State> ReadTopologyEntry(KaldiReader* reader) {
  const int32_t num_states =
      reader->Integer("the number of HMM states", 2, kMaxHmmStates + 1);
  std::vector<KaldiModelFile::State> states(num_states);
  for (int32_t i = 0; i < num_states; ++i) {
    const bool is_exit = i + 1 == num_states;
    states[i].pdf_class =
        reader->Integer("a pdf class", is_exit ? -1 : 0,
                        is_exit ? -1 : static_cast<int32_t>(kMaxHmmStates));
    for (int32_t count =
             reader->Integer("the number of transitions", 0, num_states);
         count > 0; --count) {
      states[i].targets.push_back(
          reader->Integer("a transition's target", 0, num_states - 1));
      reader->Float();  // The probability before training.
    }
    if (!is_exit &&
        std::none_of(states[i].targets.begin(), states[i].targets.end(),
                     [i](int32_t target) { return target > i; }))
      reader->Reject("an HMM state has no way forward");
  }
  states.pop_back();
  return states;
}

void ReadTopology(KaldiReader* reader, KaldiModelFile* model) {
  reader->Expect("<Topology>");
  const std::vector<int32_t> phones = reader->Integers();
  const std::vector<int32_t> entry_of = reader->Integers();
  std::vector<std::vector<KaldiModelFile::State>> entries(
      reader->Integer("the number of topologies", 1, kMaxPhones));
  for (auto& entry : entries) entry = ReadTopologyEntry(reader);
  reader->Expect("</Topology>");
  for (const int32_t phone : phones) {
    if (phone < 1 ||
        static_cast<size_t>(phone) >=
            std::min<size_t>(entry_of.size(), kMaxPhones) ||
        static_cast<size_t>(entry_of[phone]) >= entries.size()) {
      reader->Reject(fmt::format(
          "a phone has no topology, or there are more than {} phones",
          kMaxPhones));
    }
    model->topologies[phone] = entries[entry_of[phone]];
  }
}

void ReadTransitions(KaldiReader* reader, KaldiModelFile* model) {
  reader->Expect("<Triples>");
  std::vector<std::tuple<int32_t, int32_t, int32_t>> triples;
  for (int32_t count = reader->Integer(); count > 0; --count)
    triples.push_back(
        {reader->Integer(), reader->Integer(), reader->Integer()});
  reader->Expect("</Triples>");
  reader->Expect("<LogProbs>");
  const Eigen::VectorXf log_probabilities = reader->Vector();
  Eigen::Index next = 1;
  for (const auto& triple : triples) {
    const std::vector<KaldiModelFile::State>& states =
        model->topologies[std::get<0>(triple)];
    if (static_cast<size_t>(std::get<1>(triple)) >= states.size())
      reader->Reject("a transition names an unknown state");
    std::vector<float>& row = model->transitions[triple];
    row.resize(states.size() + 1);
    for (const int32_t target : states[std::get<1>(triple)].targets) {
      if (next >= log_probabilities.size())
        reader->Reject("transition probabilities are missing");
      row[target] =
          std::exp(std::clamp(log_probabilities[next++], -30.0F, 0.0F));
    }
  }
  reader->Expect("</LogProbs>");
}

KaldiModelFile::Mixture ReadMixture(KaldiReader* reader, int32_t num_features) {
  reader->Expect("<DiagGMM>");
  reader->Expect("<GCONSTS>");
  reader->Vector();
  reader->Expect("<WEIGHTS>");
  const Eigen::VectorXf weights = reader->Vector();
  reader->Expect("<MEANS_INVVARS>");
  const Eigen::MatrixXf scaled_means = reader->Matrix();
  reader->Expect("<INV_VARS>");
  const Eigen::MatrixXf precisions = reader->Matrix();
  reader->Expect("</DiagGMM>");
  for (const Eigen::MatrixXf* matrix : {&scaled_means, &precisions}) {
    if (matrix->rows() != weights.size() || matrix->cols() != num_features ||
        weights.size() > kMaxDensities)
      reader->Reject("a mixture's parts do not fit each other");
  }
  if (precisions.minCoeff() < 1e-15F || weights.minCoeff() < 0 ||
      weights.maxCoeff() <= 0)
    reader->Reject("a variance or a weight is not positive");
  return {weights, scaled_means.cwiseQuotient(precisions),
          precisions.cwiseInverse()};
}

}  // namespace

KaldiModelFile ParseKaldiModel(std::string_view bytes,
                               const std::string& name) {
  for (const char* mark : {"<Nnet", "<Tuples>", "<AffineTransform>"}) {
    if (bytes.find(mark) != std::string_view::npos)
      Fail(
          "{}: is a neural model, and only GMM models are supported; use one "
          "of the recipe's, such as exp/tri3",
          name);
  }
  KaldiReader reader(bytes, name);
  KaldiModelFile model;
  reader.Expect("<TransitionModel>");
  ReadTopology(&reader, &model);
  ReadTransitions(&reader, &model);
  reader.Expect("</TransitionModel>");
  if (!reader.NextIs("<DIMENSION>"))
    Fail(
        "{}: is not a model of diagonal GMMs (it may be neural or an SGMM); "
        "use one such as exp/tri3",
        name);
  reader.Token();
  model.num_features =
      reader.Integer("the number of features", 1, kMaxFeatures);
  reader.Expect("<NUMPDFS>");
  for (int32_t count = reader.Integer("the number of pdfs", 1, kMaxSenones);
       count > 0; --count)
    model.pdfs.push_back(ReadMixture(&reader, model.num_features));
  return model;
}

}  // namespace lexivox
