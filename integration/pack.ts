import { execFileSync } from 'node:child_process';
import { Project } from '../spec/support/project.ts';

let packed: { tarball: string; paths: string[] } | undefined;

/** Packs the package as it would be published, once for all tests. */
export function pack() {
  if (!packed) {
    const destination = new Project({}, []);
    const output = execFileSync(
      'npm',
      ['pack', '--json', '--pack-destination', destination.folder],
      { encoding: 'utf8', stdio: 'pipe' },
    );
    // The output of the build comes before the JSON.
    const [{ filename, files }] = JSON.parse(output.slice(output.indexOf('[\n')));
    const paths = files.map(({ path }: { path: string }) => path);
    packed = { tarball: destination.path(filename), paths };
  }
  return packed;
}

/** Installs packages from tarballs or git URLs, as a user would. */
export function install(project: Project, ...sources: string[]) {
  project.exec('npm', 'install', '--no-audit', '--no-fund', ...sources);
}
