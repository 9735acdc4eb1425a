databaseChangeLog:
  - changeSet:
      id: fails-at-the-end
      author: test
      changes:
        - createTable: {tableName: t, columns: [column: {name: a, type: int, constraints: {nullable: false}}]}
        - sql: {sql: INSERT INTO t VALUES (1); INSERT INTO t VALUES (NULL)}
