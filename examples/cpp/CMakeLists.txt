cmake_minimum_required(VERSION 3.20)
project(contacts LANGUAGES CXX)

find_package(rlscontact 0.1 REQUIRED)

add_executable(contacts contacts.cpp)
target_link_libraries(contacts PRIVATE rlscontact::rlscontact)
