cmake_minimum_required(VERSION 3.22)
project(Stream LANGUAGES CXX)

find_package(Lexivox REQUIRED)
add_executable(stream stream.cc)
target_link_libraries(stream PRIVATE Lexivox::lexivox)
