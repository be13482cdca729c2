// How deep an alignment must be before its contacts mean something.
#include "rlscontact/predict.hpp"

namespace rlscontact {

double sufficient_depth(std::size_t columns, Alphabet /*alphabet*/) {
  return static_cast<double>(columns);
}

}  // namespace rlscontact
