packages:
  - packages/*

# dependency-cruiser parses with TypeScript's JavaScript interface, which version 7 does not have.
packageExtensions:
  dependency-cruiser:
    dependencies:
      typescript: 5.9.3
