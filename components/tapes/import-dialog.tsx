import { type ReactNode, useState } from 'react'
import { ApiError } from '@/components/api/client'
import { labelFor } from '@/components/format/words'
import { Caution } from '@/components/ui/caution'
import { FormDialog, FormField } from '@/components/ui/form-dialog'
import { Input } from '@/components/ui/input'
import { Select } from '@/components/ui/select'
import { IMPORT_OPTIONS, type ImportOption, type ImportOptions } from '@/lib/core/import-options'
import { capitalised } from '@/lib/core/words'

const NAMES = Object.keys(IMPORT_OPTIONS) as ImportOption[]

interface OptionFieldProps {
  name: ImportOption
  value: string
  onChange: (value: string) => void
}

function OptionField({ name, value, onChange }: OptionFieldProps): ReactNode {
  const [shape, help] = IMPORT_OPTIONS[name]
  const choices = ['', ...shape.split('|')].map((value) => ({ value, label: labelFor(value || 'not set') }))
  return (
    <FormField label={labelFor(name)} help={capitalised(help)}>
      {(control) =>
        shape.includes('|') ? (
          <Select {...control} value={value} choices={choices} onChange={onChange} />
        ) : (
          <Input {...control} value={value} onChange={(event) => onChange(event.target.value)} />
        )
      }
    </FormField>
  )
}

interface ImportDialogProps {
  file: File
  options: ImportOptions
  error: Error
  onRetry: (options: ImportOptions) => void
  onClose: () => void
}

/** The options that a refusal says would settle it. */
export function askedOptions(error: Error): ImportOption[] {
  return NAMES.filter((name) => error instanceof ApiError && error.problems.some(({ path }) => path === name))
}

export function ImportDialog({ file, options: tried, error, onRetry, onClose }: ImportDialogProps): ReactNode {
  const [options, setOptions] = useState(tried)
  const asked = askedOptions(error)
  const field = (name: ImportOption): ReactNode => (
    <OptionField
      key={name}
      name={name}
      value={options[name] ?? ''}
      onChange={(value) => setOptions({ ...options, [name]: value })}
    />
  )
  return (
    <FormDialog
      title="How should this file be read?"
      description={file.name}
      submit="Import"
      busy={false}
      error={null}
      paths={[]}
      onSubmit={() => onRetry(options)}
      onClose={onClose}
    >
      <div className="col-span-full">
        <Caution>{error instanceof ApiError ? error.problems[0]?.message : error.message}</Caution>
      </div>
      {asked.map(field)}
      <details className="col-span-full">
        <summary className="cursor-pointer text-xs text-soft">More options</summary>
        <div className="mt-4 grid gap-4">{NAMES.filter((name) => !asked.includes(name)).map(field)}</div>
      </details>
    </FormDialog>
  )
}
