#ifndef LEXIVOX_ACOUSTIC_GMM_SCORING_SCORING_KERNEL_H_
#define LEXIVOX_ACOUSTIC_GMM_SCORING_SCORING_KERNEL_H_

// The interface to mixture_kernel.cc, which is compiled once for each
// instruction set. It is plain data, so that no inline function built for one
// set can be linked into the code of another.

#include <cstddef>
#include <cstdint>
#include <vector>

namespace lexivox {

inline constexpr uint32_t kColumnTile = 64;
inline constexpr uint32_t kSenoneTile = 32;
inline constexpr uint32_t kFrameTile = 4;
// Keeps the product of four streams' likelihoods within a float's range.
inline constexpr float kWeightScale = 65536;

// Senones that are scored together. For each stream a block has a matrix of
// Gaussians, a column each, whose rows are the coefficients of 1, x0, x0², x1,
// x1² and so on in the log-likelihood.
//
// In a tied model a block is a codebook. Each column has a row of bfloat16
// weights, in which a 32-bit word holds senones i (low) and i + 16 of a tile.
// In a continuous model a block is up to kColumnTile senones: column c belongs
// to senone c % kColumnTile, unless there is only one, and its weight is part
// of the constant.
struct ScoringBlock {
  uint64_t first_gaussian;
  uint64_t first_weight;
  uint32_t first_senone;
  uint32_t num_senones;
  uint64_t num_columns;  // Whole tiles.
};

// In fixed point a block is kFixedSenones senones, and column c belongs to
// senone c % kFixedSenones. It is a series of tiles of kFixedColumns columns,
// each with a row of 32-bit constants and, for each feature, a row of 16-bit
// pairs: the coefficients of x and of x². A sum is a log2 likelihood.
inline constexpr uint32_t kFixedSenones = 16;
inline constexpr uint32_t kFixedColumns = 32;
inline constexpr int kFixedSumBits = 15;  // Behind the point, as the next two.
inline constexpr int kFixedFeatureBits = 8;
inline constexpr int kFixedSquareBits = 6;

struct ScoringJob {
  const ScoringBlock* blocks;
  size_t num_blocks;
  const float* gaussians;
  const uint32_t* weights;  // Null for a continuous model.
  // If not null, these stand in for the two above and for `terms`.
  const int32_t* fixed_gaussians;
  const int32_t* fixed_terms;  // [frame][feature], each a pair of x and x².
  size_t num_features;
  float fixed_scale;  // On the costs.
  bool is_outline;    // A senone then costs what its best density does.
  const uint32_t* stream_starts;
  size_t num_streams;
  size_t num_senones;
  float density_beam;  // Tied densities this far below the best are skipped.

  // [frame][x0, x0², x1, x1², ...], readable to a whole number of frame tiles.
  const float* terms;
  size_t num_frames;
  // Each has room for kFrameTile * (num_streams * num_columns + 16) values, and
  // `fixed_scratch` for twice that.
  float* scratch;
  int32_t* fixed_scratch;
  float* shortlist_values;
  uint32_t* shortlist_rows;

  // Receives each senone's -log likelihood less the frame's least, which goes
  // to `offsets` unless that is null. Rows need kColumnTile spare columns.
  float* costs;
  size_t cost_stride;
  float* offsets;
};

// Scores single senones in fixed point, for kSenoneFrames frames.
inline constexpr size_t kSenoneFrames = 8;

struct SenoneJob {
  // Each is a constant and then a pair for each feature. A senone has an even
  // number.
  const int32_t* densities;
  const uint32_t* first_densities;  // Of each senone, then the end.
  size_t num_features;
  float scale;
  const int32_t* terms;  // [feature][frame]
  size_t term_stride;
  int32_t* scratch;  // With room for kSenoneFrames values for each density of a
                     // senone.
  const int16_t* senones;
  size_t num_senones;
  float* costs;  // Receives kSenoneFrames for each of `senones`.
};

inline constexpr size_t kJoinWidth = 4;

// A node whose value is the least of some earlier ones.
struct Join {
  uint32_t nodes[kJoinWidth];
};

// The nodes of a frame are its senones' sums, and then the joins.
struct LookaheadJob {
  size_t num_senones;  // A multiple of kFixedSenones.
  const float* loop_costs;
  const float* exit_costs;
  const uint32_t* next_nodes;  // The best that can follow each senone.
  const Join* joins;
  size_t num_joins;
  const uint32_t* word_end_nodes;
  size_t num_word_ends;
  float* nodes;  // Scratch space.

  const float* costs;  // The least in each row is 0.
  size_t cost_stride;
  size_t num_frames;

  // Receives the cost of the best path from each senone to the last frame, less
  // a constant for each row. Before a row go its least, twice, and then the
  // word ends.
  float* sums;
  size_t sum_stride;
};

// A matrix of floats, by columns.
struct MatrixView {
  const float* data;
  ptrdiff_t num_rows;
  ptrdiff_t num_columns;
  ptrdiff_t stride;  // From one column to the next.
};

struct Kernel {
  const char* name;
  void (*score)(const ScoringJob& job);
  void (*score_senones)(const SenoneJob& job);
  void (*look_ahead)(const LookaheadJob& job);
  // a·b and a·bᵀ, into a dense matrix.
  void (*multiply)(MatrixView a, MatrixView b, float* product);
  void (*multiply_transposed)(MatrixView a, MatrixView b, float* product);
};

extern const Kernel kBaselineKernel;
extern const Kernel kAvx2Kernel;
extern const Kernel kAvx512Kernel;
extern const Kernel kNeonKernel;

// The kernels that this processor can run, fastest first.
std::vector<Kernel> AvailableKernels();

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SCORING_SCORING_KERNEL_H_
