// The public entry points: a file or a stream is parsed, and then interpreted.
#include "rlscontact/alignment.hpp"

#include <cerrno>
#include <fstream>
#include <system_error>

#include "interpret.hpp"
#include "records.hpp"
#include "text.hpp"

namespace rlscontact {
namespace {

Alignment read_stream(std::istream& stream, const ReadOptions& options, const std::string& name,
                      std::size_t size) {
  if (!stream) read::refuse(name, 0, "the stream cannot be read");
  std::vector<char> chunk(std::size_t{1} << 16);
  // Through the buffer, so that the end of the input raises nothing whatever exceptions() says.
  const auto next_chunk = [&]() -> std::string_view {
    try {
      const auto count =
          stream.rdbuf()->sgetn(chunk.data(), static_cast<std::streamsize>(chunk.size()));
      return {chunk.data(), static_cast<std::size_t>(count)};
    } catch (const std::ios_base::failure& error) {
      read::refuse(name, 0, "reading failed: " + error.code().message());
    }
  };

  const read::Records records = read::parse({name, next_chunk, size}, options);
  Alignment alignment = read::interpret(records, options);
  for (std::size_t row = 0; row < alignment.rows; ++row)
    alignment.names.push_back(records.name(row));
  return alignment;
}

}  // namespace

std::string_view format_name(AlignmentFormat format) {
  constexpr std::string_view names[] = {"a3m", "a2m", "fasta", "stockholm", "clustal", "psicov"};
  return names[static_cast<std::size_t>(format)];
}

Alignment read_alignment(const std::filesystem::path& path, const ReadOptions& options) {
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) {
    read::refuse(path.string(), 0, "this is a folder, not a file");
  }
  std::ifstream stream(path, std::ios::binary);
  if (!stream) {
    const std::string cause = std::generic_category().message(errno);
    read::refuse(path.string(), 0, "the file cannot be opened: " + cause);
  }
  const std::uintmax_t size = std::filesystem::file_size(path, error);  // A pipe has none.
  return read_stream(stream, options, path.string(), error ? 0 : static_cast<std::size_t>(size));
}

Alignment read_alignment(std::istream& stream, const ReadOptions& options,
                         const std::string& name) {
  return read_stream(stream, options, name, 0);
}

}  // namespace rlscontact
