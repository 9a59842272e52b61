# Sends each link command through duckext's launcher, which tells DuckDB's undefined symbols from the project's.
if(DUCKEXT_LAUNCHER AND NOT DUCKEXT_COMPILE_ONLY AND NOT MSVC AND CMAKE_VERSION VERSION_GREATER_EQUAL 3.21)
  set(library none)
  if(DUCKEXT_LIBRARY)
    set(library "${DUCKEXT_LIBRARY}")
    # The launcher may compile for a minute, and says so first. Ninja shows only this pool's output as it comes.
    set(DUCKEXT_LINK_POOL console)
  endif()
  add_link_options(${DUCKEXT_LINK_FLAGS})
  foreach(language C CXX)
    set(CMAKE_${language}_LINKER_LAUNCHER "${DUCKEXT_NODE}" "${DUCKEXT_LAUNCHER}" ${OS_NAME} "${DUCKEXT_HEADERS}" "${library}")
  endforeach()
elseif(APPLE)
  add_link_options(LINKER:-undefined,dynamic_lookup)
endif()

set(DUCKEXT_EMPTY_SOURCE "${CMAKE_BINARY_DIR}/empty.cpp")
file(GENERATE OUTPUT "${DUCKEXT_EMPTY_SOURCE}" CONTENT "")

# Nothing calls an entry point, so the linker must be told to take it.
function(duckext_take_from_archives target)
  foreach(symbol IN LISTS ARGN)
    if(MSVC)
      target_link_options(${target} PRIVATE /INCLUDE:${symbol})
    else()
      target_link_options(${target} PRIVATE "LINKER:-u,$<$<PLATFORM_ID:Darwin>:_>${symbol}")
    endif()
  endforeach()
endfunction()
