# The folders that DuckDB's build puts on every include path.
include_directories("${DUCKEXT_HEADERS}/src/include")
foreach(folder concurrentqueue fast_float fastpforlib fmt/include fsst httplib hyperloglog jaro_winkler
    mbedtls/include miniz pcg pdqsort re2 ska_sort skiplist tdigest utf8proc/include vergesort yyjson/include
    zstd/include)
  if(EXISTS "${DUCKEXT_HEADERS}/third_party/${folder}")
    include_directories("${DUCKEXT_HEADERS}/third_party/${folder}")
  endif()
endforeach()
