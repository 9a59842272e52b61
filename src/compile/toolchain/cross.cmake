# Read after CMake's own rules, in every build for another platform.

# A C++ program could not run here, and to link one zig would first spend minutes on its libc++.
set(DUCKEXT_NO_LINK "<CMAKE_COMMAND> -E touch <TARGET>")
set(CMAKE_CXX_LINK_EXECUTABLE "${DUCKEXT_NO_LINK}")

if(DUCKEXT_COMPILE_ONLY)
  foreach(language C CXX)
    set(CMAKE_${language}_CREATE_SHARED_LIBRARY "${DUCKEXT_NO_LINK}")
    set(CMAKE_${language}_CREATE_SHARED_MODULE "${DUCKEXT_NO_LINK}")
  endforeach()
endif()

# zig is one program, with ar as a command.
if(CMAKE_AR MATCHES "zig(\\.exe)?$")
  foreach(language C CXX)
    set(CMAKE_${language}_ARCHIVE_CREATE "<CMAKE_AR> ar qcs <TARGET> <OBJECTS>")
    set(CMAKE_${language}_ARCHIVE_APPEND "<CMAKE_AR> ar qs <TARGET> <OBJECTS>")
    set(CMAKE_${language}_ARCHIVE_FINISH "")
  endforeach()
endif()
