# A user's project. The install suite copies it out of the checkout, beside the scenario's sources.
cmake_minimum_required(VERSION 3.19)
project(consumer C CXX Fortran)
set(CMAKE_CXX_STANDARD 17)

foreach(wrong 999 0.0.1...<0.1)
  find_package(swhyst ${wrong} QUIET)
  if(swhyst_FOUND)
    message(FATAL_ERROR "swhyst ${swhyst_VERSION} claims to be ${wrong}")
  endif()
endforeach()
find_package(swhyst 0.1 REQUIRED)
find_package(swhyst REQUIRED)

add_executable(c scenario.c)
add_executable(cpp scenario.cpp)
add_executable(fortran scenario.f90 ${swhyst_FORTRAN_SOURCE})
foreach(program c cpp fortran)
  target_link_libraries(${program} PRIVATE swhyst::swhyst)
endforeach()

add_executable(static scenario.c)
target_link_libraries(static PRIVATE swhyst::static)
