import { unitNamed } from '#record/entity.ts';
import { writeXml } from '#record/xml/write.ts';
import { conform } from './conform.ts';
import { UNKNOWN, type Job } from './job.ts';
import {
  commentsIn,
  holding,
  made,
  madeIdentifier,
  partsAs,
  partsOf,
  renamed,
  replacing,
  restemmed,
  signatureOf,
  withCategory,
  type Part,
} from './part.ts';

function requires(cause: Part, links: readonly Part[], ...more: Part[][]): Part[] {
  if (links.length === 0) return [];
  const type = made('relationshipType', cause, 'dependency');
  return [made('relationship', cause, type, made('relationshipSubType', cause, 'requires'), links, more)];
}

function environmentFunction(type: Part, level: string): Part {
  return made('environmentFunction', type, type, made('environmentFunctionLevel', type, level));
}

/** Turns the `environment` of earlier versions into objects, one for each different thing described. */
export class EnvironmentObjects {
  private readonly identifiers = new Map<string, string>();
  private fresh: Part[] = [];
  private described: Part[] = [];

  /** @returns the object with relationships in place of its environments; the objects that the record lacks so far; and all that it links to. */
  raise(object: Part, job: Job): { object: Part; fresh: Part[]; described: Part[] } {
    this.fresh = [];
    this.described = [];
    const linked = replacing(object, 'environment', (environment) => this.relationshipFor(environment, job));
    return { object: linked, fresh: this.fresh, described: this.described };
  }

  private relationshipFor(environment: Part, job: Job): Part[] {
    const links = [
      ...partsOf(environment, 'software').map((software) => this.product(software, 'sw', job)),
      ...partsOf(environment, 'hardware').map((hardware) => this.product(hardware, 'hw', job)),
      ...partsOf(environment, 'dependency').flatMap((dependency) => this.dependency(dependency, job)),
    ];
    const use = [
      ...partsAs(environment, 'environmentPurpose', 'relatedEnvironmentPurpose'),
      ...partsAs(environment, 'environmentCharacteristic', 'relatedEnvironmentCharacteristic'),
    ];
    const notes = partsAs(environment, 'environmentNote', 'environmentDesignationNote');
    const extensions = partsOf(environment, 'environmentExtension', 'mdSec');
    if (notes.length > 0 || (links.length + extensions.length === 0 && use.length > 0)) {
      const name = job.supply('environmentName', environment, UNKNOWN);
      links.push(
        this.link(environment, job, [
          made('environmentDesignation', environment, name, notes),
          ...extensions,
        ]),
      );
    } else if (extensions.length > 0) {
      links.push(this.link(environment, job, extensions));
    }
    const message =
      links.length > 0
        ? 'The environment is described in environment objects, which this object requires.'
        : 'An empty environment is left out.';
    job.note('change', environment, message);
    return requires(environment, links, use);
  }

  private product(product: Part, stem: 'sw' | 'hw', job: Job): Part {
    const general = environmentFunction(made('environmentFunctionType', product, product.local), '1');
    const types = partsAs(product, `${stem}Type`, 'environmentFunctionType');
    const designation = made(
      'environmentDesignation',
      product,
      partsAs(product, `${stem}Name`, 'environmentName'),
      partsAs(product, `${stem}Version`, 'environmentVersion'),
      partsAs(product, `${stem}OtherInformation`, 'environmentDesignationNote'),
    );
    const needed = partsAs(product, 'swDependency', 'environmentName').map((name) =>
      this.link(name, job, [general, made('environmentDesignation', name, name)]),
    );
    const functions = [general, ...types.map((type) => environmentFunction(type, '2'))];
    return this.link(product, job, [...functions, designation, ...requires(product, needed)]);
  }

  /** A dependency's identifier already names an object, here or elsewhere, so it is linked to as it is. */
  private dependency(dependency: Part, job: Job): Part[] {
    const links = partsOf(dependency, 'dependencyIdentifier').map((part) =>
      restemmed(part, 'relatedObjectIdentifier'),
    );
    const designations = partsOf(dependency, 'dependencyName').map((name) =>
      made('environmentDesignation', name, renamed(name, 'environmentName')),
    );
    if (designations.length === 0) return links;
    return [this.link(dependency, job, [...designations, ...requires(dependency, links)])];
  }

  private link(cause: Part, job: Job, units: readonly Part[]): Part {
    const bare = withCategory(made('object', cause, units), 'intellectualEntity');
    const object = conform(bare, unitNamed('object', job.to), job);
    this.described.push(object);
    const content = signatureOf(object) + writeXml(commentsIn(object));
    let identifier = this.identifiers.get(content);
    if (!identifier) {
      identifier = job.survey.newIdentifier('environment', content);
      this.identifiers.set(content, identifier);
      this.fresh.push(
        holding(object, madeIdentifier('objectIdentifier', cause, 'local', identifier), object.children),
      );
      job.note('default', cause, `The new environment object is given the local identifier “${identifier}”.`);
    }
    return madeIdentifier('relatedObjectIdentifier', cause, 'local', identifier);
  }
}
