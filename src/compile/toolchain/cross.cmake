# Read after CMake's own rules, in every build for another platform.

set(DUCKEXT_NO_LINK "<CMAKE_COMMAND> -E touch <TARGET>")
if(DUCKEXT_LAUNCHER AND CMAKE_VERSION VERSION_LESS 3.21)
  set(DUCKEXT_COMPILE_ONLY ON)
endif()

if(DUCKEXT_COMPILE_ONLY)
  foreach(language C CXX)
    foreach(rule LINK_EXECUTABLE CREATE_SHARED_LIBRARY CREATE_SHARED_MODULE)
      set(CMAKE_${language}_${rule} "${DUCKEXT_NO_LINK}")
    endforeach()
  endforeach()
elseif(NOT DUCKEXT_LAUNCHER)
  # A C++ program could not run here, and to link one zig would first spend minutes on its libc++.
  set(CMAKE_CXX_LINK_EXECUTABLE "${DUCKEXT_NO_LINK}")
endif()

# zig is one program, with ar as a command.
if(CMAKE_AR MATCHES "zig(\\.exe)?$")
  foreach(language C CXX)
    set(CMAKE_${language}_ARCHIVE_CREATE "<CMAKE_AR> ar qcs <TARGET> <OBJECTS>")
    set(CMAKE_${language}_ARCHIVE_APPEND "<CMAKE_AR> ar qs <TARGET> <OBJECTS>")
    set(CMAKE_${language}_ARCHIVE_FINISH "")
  endforeach()
endif()
