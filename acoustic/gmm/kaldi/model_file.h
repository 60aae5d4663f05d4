#ifndef LEXIVOX_ACOUSTIC_GMM_KALDI_MODEL_FILE_H_
#define LEXIVOX_ACOUSTIC_GMM_KALDI_MODEL_FILE_H_

#include <Eigen/Core>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "acoustic/gmm/kaldi/kaldi_reader.h"

namespace lexivox {

// `final.mdl`: a transition model and diagonal GMMs. Phones count from 1.
struct KaldiModelFile {
  struct State {
    int32_t pdf_class;
    std::vector<int32_t> targets;
  };

  struct Mixture {
    Eigen::VectorXf weights;
    Eigen::MatrixXf means;  // A row for each density.
    Eigen::MatrixXf variances;
  };

  // The emitting states of each phone's HMM.
  std::map<int32_t, std::vector<State>> topologies;
  // By phone, state and pdf: the probability of going to each state, the exit
  // last.
  std::map<std::tuple<int32_t, int32_t, int32_t>, std::vector<float>>
      transitions;
  int32_t num_features = 0;
  std::vector<Mixture> pdfs;
};

KaldiModelFile ParseKaldiModel(std::string_view bytes, const std::string& name);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_KALDI_MODEL_FILE_H_
