// Opens a project as a later Plumbline would, with two more migrations, long enough to be killed in.
import { MIGRATIONS } from '#main/app/store/migrations';
import { ProjectFile } from '#main/app/store/project-file';

const fill = (table: string) =>
  `CREATE TABLE ${table} AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 60000) SELECT i, zeroblob(200) AS filler FROM n;
   UPDATE runs SET note = note || '${table}'`;

console.log('starting');
ProjectFile.open(process.argv[2], { migrations: [...MIGRATIONS, fill('second'), fill('third')] }).close();
