# Finds duckdb.h and duckdb_extension.h: in the folder that DUCKDB_HEADERS_DIR names, or else
# by downloading the pinned ones. To move the pin, change the version and both hashes.
set(DUCKDB_HEADERS_VERSION {{c_api_version}})
{{header_hashes}}

set(DUCKDB_HEADERS_DIR "" CACHE PATH "A folder that holds duckdb.h and duckdb_extension.h")
set(DUCKDB_HEADERS_URL "" CACHE STRING "A mirror of the folder that holds the pinned headers")

function(download_duckdb_header header folder)
  set(target "${folder}/${header}")
  if(EXISTS "${target}")
    file(SHA256 "${target}" hash)
    if(hash STREQUAL "${SHA256_${header}}")
      return()
    endif()
  endif()

  set(url "${DUCKDB_HEADERS_URL}/${header}")
  set(cure "Set DUCKDB_HEADERS_DIR to a folder that holds duckdb.h and duckdb_extension.h.")
  message(STATUS "Downloading ${url}")
  file(DOWNLOAD "${url}" "${target}" STATUS status TLS_VERIFY ON INACTIVITY_TIMEOUT 30)
  list(GET status 0 code)
  if(NOT code EQUAL 0)
    list(GET status 1 reason)
    file(REMOVE "${target}")
    message(FATAL_ERROR "Could not download ${url}: ${reason}.\n${cure}")
  endif()

  file(SHA256 "${target}" hash)
  if(NOT hash STREQUAL "${SHA256_${header}}")
    file(REMOVE "${target}")
    message(FATAL_ERROR
      "${url} is not the pinned file: its SHA-256 is ${hash}, not ${SHA256_${header}}.\n${cure}")
  endif()
endfunction()

function(find_duckdb_headers result)
  set(headers duckdb.h duckdb_extension.h)
  foreach(setting DUCKDB_HEADERS_DIR DUCKDB_HEADERS_URL)
    if("${${setting}}" STREQUAL "")
      set(${setting} "$ENV{${setting}}")
    endif()
  endforeach()

  if(DUCKDB_HEADERS_DIR STREQUAL "")
    if(DUCKDB_HEADERS_URL STREQUAL "")
      set(DUCKDB_HEADERS_URL
        "https://raw.githubusercontent.com/duckdb/duckdb/${DUCKDB_HEADERS_VERSION}/src/include")
    endif()
    set(folder "${PROJECT_BINARY_DIR}/duckdb_headers")
    foreach(header IN LISTS headers)
      download_duckdb_header(${header} "${folder}")
    endforeach()
  else()
    get_filename_component(folder "${DUCKDB_HEADERS_DIR}" ABSOLUTE BASE_DIR "${PROJECT_SOURCE_DIR}")
    foreach(header IN LISTS headers)
      if(NOT EXISTS "${folder}/${header}")
        message(FATAL_ERROR
          "DUCKDB_HEADERS_DIR is ${folder}, which has no ${header}.\n"
          "Name the src/include folder of DuckDB's sources, or unset it to download the headers.")
      endif()
    endforeach()
  endif()
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()
